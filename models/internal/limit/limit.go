// Package limit holds the bounds that several models must agree on. It imports nothing.
package limit

// Nodes keeps a mistyped count or a wrong file from exhausting memory.
const Nodes = 1_000_000
