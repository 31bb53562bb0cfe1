// Package models holds, in the packages below it, the parts of a simulated
// network. They import the engine and each other, but no Lua and no Parquet:
// settings come in as structs (package setting) and results leave as typed rows
// (package record). Package network puts the parts together.
package models
