// Package tabular finds the positions, times and sizes in users' tables. It is the
// one place that knows the names and units of their columns. It imports the engine,
// geo and input.
package tabular
