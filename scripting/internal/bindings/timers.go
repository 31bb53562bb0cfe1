package bindings

import (
	lua "github.com/yuin/gopher-lua"

	"github.com/airtime/airtime/engine"
)

func init() {
	addFunctions([]Function{
		{"sim.at", "time, fn", "Calls fn at a time, and returns a timer.", nil, simAt},
		{"sim.after", "delay, fn", "Calls fn after a delay, and returns a timer.", nil, simAfter},
		{"sim.every", "interval, fn", "Calls fn after each interval from now, and returns a timer.", nil, simEvery},
		{"sim.process", "fn, ...", "Starts fn(...) at the current time as a process, which may call sim.sleep.", nil, simProcess},
		{"sim.sleep", "delay", "Suspends the calling process.", nil, simSleep},
		{"timer:cancel", "", "Stops the timer.", nil, timerCancel},
		{"timer:at", "time", "Sets the timer again, in place of any earlier setting.", nil, timerAt},
		{"timer:after", "delay", "Sets the timer to fire after a delay from now, in place of any earlier setting.", nil, timerAfter},
		{"timer:pending", "", "Returns whether the timer is still to fire.", nil, timerPending},
	})
}

// instant reads an argument as a time that is still to come.
func (c call) instant(i int) engine.Time {
	at := c.Time(i, "time")
	if now := c.run.sim.Now(); at < now {
		c.Failf("%v is in the past; the time is %v", at, now)
	}
	return at
}

func (c call) delayed(i int) engine.Time { return c.run.sim.Now() + c.Time(i, "delay") }

// set sets a timer, unless it could never fire.
func (c call) set(timer *engine.Timer, at engine.Time) {
	if c.run.stage == finished {
		c.Failf("the run is over; set timers before sim.run")
	}
	c.run.needsRun = true
	timer.At(at)
}

func once(c call, at engine.Time) int {
	fn := c.Callback(2)
	timer := c.run.sim.NewTimer(func() { c.run.handle(fn) })
	c.set(timer, at)
	return c.Give(c.run.script.Userdata("timer", timer))
}

func simAt(c call) int    { return once(c, c.instant(1)) }
func simAfter(c call) int { return once(c, c.delayed(1)) }

func simEvery(c call) int {
	interval, fn := c.Time(1, "interval"), c.Callback(2)
	if interval == 0 {
		c.Failf("interval: it must be at least 1ns, or time would not advance")
	}
	var timer *engine.Timer
	timer = c.run.sim.NewTimer(func() {
		timer.After(interval) // first, so that fn can cancel it
		c.run.handle(fn)
	})
	c.set(timer, c.run.sim.Now()+interval)
	return c.Give(c.run.script.Userdata("timer", timer))
}

func timerCancel(c call) int {
	self[*engine.Timer](c).Stop()
	return 0
}

func timerAt(c call) int {
	c.set(self[*engine.Timer](c), c.instant(2))
	return 0
}

func timerAfter(c call) int {
	c.set(self[*engine.Timer](c), c.delayed(2))
	return 0
}

func timerPending(c call) int { return c.Give(lua.LBool(self[*engine.Timer](c).Pending())) }

// processes is the state of sim.process.
type processes struct {
	alarm *engine.Timer // resumes the process that is running
}

func simProcess(c call) int {
	fn, state := c.Callback(1), stateOf[processes](c.run)
	process := c.run.script.Lua.NewProcess(fn)
	var args []lua.LValue
	for i := 2; i <= c.L.GetTop(); i++ {
		args = append(args, c.L.Get(i))
	}
	var alarm *engine.Timer
	alarm = c.run.sim.NewTimer(func() {
		state.alarm, c.run.lastHandler = alarm, fn
		_, err := process.Resume(args...)
		args, state.alarm = nil, nil
		if err != nil {
			c.run.fail(err)
		}
	})
	c.set(alarm, c.run.sim.Now())
	return 0
}

func simSleep(c call) int {
	if c.run.script.Lua.Running(c.L) == nil {
		c.Failf("only a process can sleep, and not inside a coroutine; start one with sim.process(function() ... end)")
	}
	stateOf[processes](c.run).alarm.At(c.delayed(1))
	return c.run.script.Lua.Suspend(c.L)
}
