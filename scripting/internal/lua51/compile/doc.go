// Package compile turns Lua 5.1 source into gopher-lua code that means the same.
// It checks the tokens, parses with gopher-lua, rewrites the tree into the forms
// that lua.Compile gets right, and links the result to the operators of package
// vm. It may import gopher-lua and packages number and vm.
package compile
