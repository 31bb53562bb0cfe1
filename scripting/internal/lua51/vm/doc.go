// Package vm supplies what gopher-lua's virtual machine lacks or gets wrong:
// operators, the length of a table, a view of the call stack, and messages that
// name variables. Nothing here keeps state, so compiled code that refers to it
// can be shared between runs. It may import gopher-lua and package number.
package vm
