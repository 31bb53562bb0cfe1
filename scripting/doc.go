// Package scripting runs scenarios written in Lua. It binds the engine and the
// models of a catalog to the globals that a script sees, and hands the results to
// package traces. It may import those, and nothing above them.
package scripting

// Version is Airtime's version, as results record it.
const Version = "0.2.0"
