package scripting

import (
	"maps"
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/airtime/airtime/models/network"
)

func (r *run) simKeep(c call) int {
	name := c.text(1, "table")
	rows := r.recorder.Keep(name)
	c.check(r.network.Trace(network.TraceSettings{Tables: []string{name}}))
	return c.give(r.function(c.name, func(r *run, c call) int { return c.give(listOf(r, rows(), r.rowTable)) }))
}

func (r *run) rowTable(row map[string]any) lua.LValue {
	t := r.lua.L.CreateTable(0, len(row))
	for _, column := range slices.Sorted(maps.Keys(row)) {
		cell := row[column]
		if n, ok := cell.(int64); ok {
			cell = float64(n)
		}
		t.RawSetString(column, toLua(cell))
	}
	return t
}
