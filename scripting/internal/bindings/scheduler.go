package bindings

import (
	"errors"
	"fmt"
	"math"
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/mac/tdma/scheduler"
	"github.com/airtime/airtime/models/setting"
	"github.com/airtime/airtime/models/units"
	"github.com/airtime/airtime/scripting/internal/interpreter"
)

func init() {
	addModel("scheduler.custom", customScheduler{}, "A scheduler for mac.tdma written in Lua.")
}

type customScheduler struct {
	Schedule function `name:"schedule" positional:"true" required:"true" help:"function(problem), called for each frame and coordinator; returns a list of { link, slot, power_w, target_w }, by key, of which the last two may be left out"`
}

func (m customScheduler) New(random *engine.Stream) (scheduler.Scheduler, error) {
	c := m.Schedule.callback()
	return &luaScheduler{c, c.run.script.Userdata("random", random), c.run.script.NewTable(4)}, nil
}

type luaScheduler struct {
	callback
	random, state lua.LValue
}

// Remembers implements scheduler.Rememberer.
func (*luaScheduler) Remembers() {}

// Schedule ends the run itself on a mistake, so that the script is blamed for it.
func (s *luaScheduler) Schedule(p *scheduler.Problem) ([]scheduler.Transmission, error) {
	current := p
	answer := s.ask(s.problemTable(p, &current))
	current = nil
	added, err := readTransmissions(p, answer)
	if err == nil {
		p.FillTargets(added)
		err = checkFromOne(p, added)
	}
	if err != nil {
		s.reject("scheduler.custom", err)
		added = nil
	}
	return added, nil
}

// problemTable gives the gains as a function, since a table of them all would cost
// more than most schedulers do. The function is refused once *current is nil, since the
// gains are then overwritten.
func (s *luaScheduler) problemTable(p *scheduler.Problem, current **scheduler.Problem) *lua.LTable {
	r := s.run
	transmission := func(x scheduler.Transmission) lua.LValue {
		return r.numbers(transmissionKeys, float64(x.Link+1), float64(x.Slot+1), float64(x.Power), float64(x.Target))
	}
	t := r.script.NewTable(8)
	t.RawSetString("max_power_w", lua.LNumber(p.MaxPower))
	t.RawSetString("slots", lua.LNumber(p.Slots))
	t.RawSetString("links", interpreter.List(r.script, p.Links, func(l scheduler.Link) lua.LValue {
		if l.EnergyLimit > 0 && l.EnergyPerBit > l.EnergyLimit {
			l.Demand = 0
		}
		return r.numbers(linkKeys, float64(l.From), float64(l.To), float64(l.Demand), float64(l.Power), float64(l.Target), float64(l.Floor))
	}))
	t.RawSetString("fixed", interpreter.List(r.script, p.Fixed, transmission))
	t.RawSetString("previous", interpreter.List(r.script, p.Previous, transmission))
	t.RawSetString("random", s.random)
	t.RawSetString("state", s.state)
	t.RawSetString("gain", r.function("problem.gain", func(c call) int {
		if *current == nil {
			c.Failf("it belongs to an earlier problem, whose links were numbered differently")
		}
		from, errFrom := indexFromOne("link", c.L.Get(1), len(p.Links))
		to, errTo := indexFromOne("link", c.L.Get(2), len(p.Links))
		c.Check(errFrom)
		c.Check(errTo)
		return c.Give(lua.LNumber(p.Gain(from, to)))
	}))
	r.script.StrictTemporary(t, "problem", "key", func() []string { return interpreter.Keys(t) })
	return t
}

var (
	linkKeys         = []string{"from", "to", "demand", "power_w", "target_w", "floor_w"}
	transmissionKeys = []string{"link", "slot", "power_w", "target_w"}
)

func indexFromOne(what string, v lua.LValue, count int) (int, error) {
	n, ok := v.(lua.LNumber)
	if x := float64(n); !ok || x != math.Trunc(x) || x < 1 || x > float64(count) {
		return 0, fmt.Errorf("%s: expected a whole number from 1 to %d; got %s", what, count, numberOrType(v))
	}
	return int(n) - 1, nil
}

func numberOrType(v lua.LValue) string {
	if n, ok := v.(lua.LNumber); ok {
		return fmt.Sprint(float64(n))
	}
	return v.Type().String()
}

func readTransmissions(p *scheduler.Problem, answer lua.LValue) ([]scheduler.Transmission, error) {
	list, ok := answer.(*lua.LTable)
	if !ok {
		return nil, fmt.Errorf("expected a list of transmissions, which may be empty; got %s", answer.Type())
	}
	var added []scheduler.Transmission
	for range interpreter.Pairs(list) {
		item := list.RawGetInt(len(added) + 1)
		if item == lua.LNil {
			return nil, errors.New("expected a list of transmissions, counted from 1 and without gaps or keys")
		}
		x, err := readTransmission(p, item)
		if err != nil {
			return nil, fmt.Errorf("transmission %d: %w", len(added)+1, err)
		}
		added = append(added, x)
	}
	return added, nil
}

func readTransmission(p *scheduler.Problem, item lua.LValue) (x scheduler.Transmission, err error) {
	t, ok := item.(*lua.LTable)
	if !ok {
		return x, fmt.Errorf("expected a table such as { link = 1, slot = 1 }; got %s", item.Type())
	}
	for key := range interpreter.Pairs(t) {
		if !slices.Contains(transmissionKeys, key.String()) {
			return x, setting.Unknown("key", key.String(), transmissionKeys)
		}
	}
	if x.Link, err = indexFromOne("link", t.RawGetString("link"), len(p.Links)); err != nil {
		return x, err
	}
	if x.Slot, err = indexFromOne("slot", t.RawGetString("slot"), p.Slots); err != nil {
		return x, err
	}
	if x.Power, err = watts(t, "power_w", p.Links[x.Link].Power); err != nil {
		return x, err
	}
	x.Target, err = watts(t, "target_w", 0)
	return x, err
}

func watts(t *lua.LTable, key string, otherwise units.Power) (units.Power, error) {
	v := t.RawGetString(key)
	if v == lua.LNil {
		return otherwise, nil
	}
	if n, ok := v.(lua.LNumber); ok && n > 0 && n <= math.MaxFloat64 {
		return units.Power(n), nil
	}
	return 0, fmt.Errorf("%s: expected a finite number of watts above 0; got %s", key, numberOrType(v))
}

// checkFromOne is Check with an empty slot put in front, so that its messages number
// the slots as the script does.
func checkFromOne(p *scheduler.Problem, added []scheduler.Transmission) error {
	later := func(list []scheduler.Transmission) []scheduler.Transmission {
		list = slices.Clone(list)
		for i := range list {
			list[i].Slot++
		}
		return list
	}
	shifted := scheduler.Problem{Slots: p.Slots + 1, Links: p.Links, MaxPower: p.MaxPower, Fixed: later(p.Fixed)}
	return shifted.Check(later(added))
}
