// Package number converts and computes with numbers as Lua 5.1 does on a good
// C library. It imports only the standard library.
package number
