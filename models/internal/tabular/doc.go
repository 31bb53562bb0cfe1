// Package tabular finds the ids, positions, times and sizes in users' tables. It is
// the one place that knows the names and units of their columns, and that turns degrees
// into metres and dates into times. It imports the engine, geo, input, setting and
// units.
package tabular
