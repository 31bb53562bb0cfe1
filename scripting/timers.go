package scripting

import (
	lua "github.com/yuin/gopher-lua"

	"github.com/airtime/airtime/engine"
)

func (r *run) simNow(c call) int {
	if r.lossInputs != nil {
		r.lossInputs.clock = true
	}
	return c.give(lua.LNumber(r.sim.Now().Seconds()))
}

func (r *run) simStop(c call) int {
	if r.stage != running {
		c.failf("the simulation is not running")
	}
	r.sim.Stop()
	return 0
}

// instant reads an argument as a time that is still to come.
func (c call) instant(i int) engine.Time {
	at := c.time(i, "time")
	if now := c.r.sim.Now(); at < now {
		c.failf("%v is in the past; the time is %v", at, now)
	}
	return at
}

func (c call) delayed(i int) engine.Time { return c.r.sim.Now() + c.time(i, "delay") }

// set sets a timer, unless it could never fire.
func (c call) set(timer *engine.Timer, at engine.Time) {
	if c.r.stage == finished {
		c.failf("the run is over; set timers before sim.run")
	}
	c.r.prepared = true
	timer.At(at)
}

func (r *run) once(c call, at engine.Time) int {
	fn := c.callback(2)
	timer := r.sim.NewTimer(func() { r.callBack(fn) })
	c.set(timer, at)
	return c.give(r.userdata("timer", timer))
}

func (r *run) simAt(c call) int    { return r.once(c, c.instant(1)) }
func (r *run) simAfter(c call) int { return r.once(c, c.delayed(1)) }

func (r *run) simEvery(c call) int {
	interval, fn := c.time(1, "interval"), c.callback(2)
	if interval == 0 {
		c.failf("interval: it must be at least 1ns, or time would not advance")
	}
	var timer *engine.Timer
	timer = r.sim.NewTimer(func() {
		timer.After(interval) // first, so that fn can cancel it
		r.callBack(fn)
	})
	c.set(timer, r.sim.Now()+interval)
	return c.give(r.userdata("timer", timer))
}

func (r *run) timerCancel(c call) int {
	self[*engine.Timer](c).Stop()
	return 0
}

func (r *run) timerAt(c call) int {
	c.set(self[*engine.Timer](c), c.instant(2))
	return 0
}

func (r *run) timerAfter(c call) int {
	c.set(self[*engine.Timer](c), c.delayed(2))
	return 0
}

func (r *run) timerPending(c call) int { return c.give(lua.LBool(self[*engine.Timer](c).Pending())) }

func (r *run) simProcess(c call) int {
	fn := c.callback(1)
	process := r.lua.NewProcess(fn)
	var args []lua.LValue
	for i := 2; i <= c.L.GetTop(); i++ {
		args = append(args, c.L.Get(i))
	}
	var alarm *engine.Timer
	alarm = r.sim.NewTimer(func() {
		r.alarm, r.latest = alarm, fn
		_, err := process.Resume(args...)
		if args, r.alarm = nil, nil; err != nil {
			r.fail(err)
		}
	})
	c.set(alarm, r.sim.Now())
	return 0
}

func (r *run) simSleep(c call) int {
	if r.lua.Running(c.L) == nil {
		c.failf("only a process can sleep, and not inside a coroutine; start one with sim.process(function() ... end)")
	}
	r.alarm.At(c.delayed(1))
	return r.lua.Suspend(c.L)
}
