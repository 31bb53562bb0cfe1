// Package pattern matches the patterns of Lua 5.1, section 5.4.1 of its manual.
// It imports only the standard library.
package pattern
