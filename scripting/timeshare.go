package scripting

import (
	"errors"

	lua "github.com/yuin/gopher-lua"

	"github.com/airtime/airtime/models/analysis"
	"github.com/airtime/airtime/models/units"
)

func (r *run) analysisTimeShare(c call) int {
	var s analysis.TimeShare
	c.decode(&s)
	best, err := s.Solve(r.ctx)
	if errors.Is(err, analysis.ErrNoSchedule) {
		return c.give(lua.LNil, lua.LString(err.Error()))
	}
	c.check(err)
	t := r.numbers([]string{"value", "bound"}, best.Value, best.Bound)
	t.RawSetString("rates_bps", listOf(r, best.Rates, func(x units.Rate) lua.LValue { return lua.LNumber(x) }))
	t.RawSetString("sets", listOf(r, best.Sets, func(set analysis.TimeShareSet) lua.LValue {
		item := r.numbers([]string{"share"}, set.Share)
		item.RawSetString("powers_w", listOf(r, set.Powers, func(x units.Power) lua.LValue { return lua.LNumber(x) }))
		return item
	}))
	r.strict(t, c.name, "key", func() []string { return keysOf(t) })
	return c.give(t)
}
