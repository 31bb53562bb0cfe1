package lua51

import (
	"iter"
	"runtime"
	"weak"

	lua "github.com/yuin/gopher-lua"
)

// coroutine runs a function on a goroutine that takes turns with its resumer.
// gopher-lua's own coroutines cannot yield through Go code such as pcall, and
// leave registers unset when resumed with too few values.
type coroutine struct {
	function lua.LValue
	status   string                   // As coroutine.status gives it.
	process  *Process                 // Set if Go drives it.
	handle   weak.Pointer[lua.LState] // Set if a script does.

	next  func() (struct{}, bool)
	stop  func()
	pause func(struct{}) bool

	base     thread       // Stands between its threads and whoever resumed it last.
	top      *thread      // Where it carries on.
	transfer []lua.LValue // The values passing in or out.
	failure  *thrown
}

const (
	suspended = "suspended"
	running   = "running"
	normal    = "normal"
	dead      = "dead"
)

// resume runs c, which must be suspended, until it yields or ends.
func (s *State) resume(c *coroutine, args []lua.LValue) ([]lua.LValue, *thrown) {
	if c.next == nil {
		c.top = &c.base
		c.next, c.stop = iter.Pull(func(pause func(struct{}) bool) {
			c.pause = pause
			c.transfer, c.failure = s.protect(c, c.function, c.transfer)
		})
	}
	resumer := s.current
	if outer := resumer.coroutine; outer != nil {
		outer.status = normal
		defer func() { outer.status = running }()
	}
	c.base.caller, c.base.nesting = resumer, resumer.nesting
	c.status, c.transfer, s.current = running, args, c.top
	_, alive := c.next()
	c.status, s.current = suspended, resumer
	if !alive {
		c.status = dead
		delete(s.coroutines, c.handle)
		delete(s.processes, c)
	}
	return c.transfer, c.failure
}

// yield hands values to the resumer of c, and pushes those of the next resume.
func (s *State) yield(ls *lua.LState, c *coroutine, values []lua.LValue) int {
	c.transfer, c.top = values, s.current
	if !c.pause(struct{}{}) {
		panic(&thrown{value: lua.LString("the coroutine was closed"), fatal: true})
	}
	return push(ls, c.transfer...)
}

// abandon unwinds a suspended coroutine without running any more of its script.
func (s *State) abandon(c *coroutine) {
	if c.status == suspended && c.stop != nil {
		current := s.current
		c.stop()
		s.current = current
	}
	c.status = dead
}

// collect frees the goroutines of coroutines that no script can reach. When that
// happens depends on Go's collector, but scripts cannot tell.
func (s *State) collect() {
	const spare = 256
	if len(s.coroutines) < s.collectAt {
		return
	}
	for handle, c := range s.coroutines {
		if handle.Value() == nil {
			s.abandon(c)
			delete(s.coroutines, handle)
		}
	}
	s.collectAt = len(s.coroutines) + len(s.coroutines)/4 + spare
}

func (s *State) openCoroutine() {
	s.open("coroutine", library{
		{"create", func(ls *lua.LState) int { return push(ls, s.create(ls)) }},
		{"resume", s.coroutineResume},
		{"running", s.coroutineRunning},
		{"status", func(ls *lua.LState) int { return push(ls, lua.LString(s.status(s.checkHandle(ls)))) }},
		{"wrap", s.coroutineWrap},
		{"yield", s.coroutineYield},
	})
}

// create returns a handle, which has the type "thread" and nothing in it.
func (s *State) create(ls *lua.LState) *lua.LState {
	c := &coroutine{function: s.checkType(ls, 1, lua.LTFunction), status: suspended}
	s.collect()
	handle := &lua.LState{}
	c.handle = weak.Make(handle)
	s.coroutines[c.handle] = c
	return handle
}

func (s *State) checkHandle(ls *lua.LState) *lua.LState {
	handle, ok := ls.Get(1).(*lua.LState)
	if !ok {
		s.badArgument(1, "coroutine expected")
	}
	return handle
}

func (s *State) status(handle *lua.LState) string {
	if c := s.coroutines[weak.Make(handle)]; c != nil {
		return c.status
	}
	return dead
}

func (s *State) resumeHandle(handle *lua.LState, args []lua.LValue) ([]lua.LValue, *thrown) {
	defer runtime.KeepAlive(handle) // Or collect could take a running coroutine.
	c := s.coroutines[weak.Make(handle)]
	if c == nil || c.status != suspended {
		return nil, &thrown{value: lua.LString("cannot resume " + s.status(handle) + " coroutine")}
	}
	return s.resume(c, args)
}

func (s *State) coroutineResume(ls *lua.LState) int {
	results, failure := s.resumeHandle(s.checkHandle(ls), arguments(ls, 2))
	return pushOutcome(ls, results, failure)
}

func (s *State) coroutineWrap(ls *lua.LState) int {
	handle := s.create(ls)
	return push(ls, ls.NewFunction(func(ls *lua.LState) int {
		results, failure := s.resumeHandle(handle, arguments(ls, 1))
		if failure != nil {
			if message, ok := failure.value.(lua.LString); ok && !failure.fatal {
				failure.value = lua.LString(s.place(1)) + message
			}
			panic(failure)
		}
		return push(ls, results...)
	}))
}

func (s *State) coroutineRunning(ls *lua.LState) int {
	if c := s.current.coroutine; c != nil && c.process == nil {
		return push(ls, c.handle.Value())
	}
	return push(ls, lua.LNil)
}

func (s *State) coroutineYield(ls *lua.LState) int {
	c := s.current.coroutine
	if c == nil {
		ls.RaiseError("attempt to yield from outside a coroutine")
	} else if c.process != nil {
		ls.RaiseError("attempt to yield from outside a coroutine: a process waits with sim.sleep")
	}
	return s.yield(ls, c, arguments(ls, 1))
}
