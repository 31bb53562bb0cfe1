// Package interpreter executes one Lua script: it reads the files that the script names,
// holds it to its limits, carries values and objects between Lua and Go, and words the errors
// of a call. It knows models only as entries of a catalog, and nothing of networks or studies.
//
// It imports lua51, machine and parquetcsv, the engine, traces, and of the models only
// input, setting and units.
package interpreter
