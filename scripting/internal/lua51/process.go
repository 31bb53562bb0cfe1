package lua51

import (
	"slices"

	lua "github.com/yuin/gopher-lua"
)

// Process is a coroutine that Go drives. Scripts cannot resume it or yield from it.
type Process struct {
	state     *State
	coroutine coroutine
}

// NewProcess returns a process that will call fn when first resumed.
func (s *State) NewProcess(fn *lua.LFunction) *Process {
	p := &Process{state: s}
	p.coroutine = coroutine{function: fn, status: suspended, process: p}
	return p
}

// Resume runs p until it is suspended or ends. The first args go to its function,
// and later ones are the results of the Go function that suspended it. An error
// is an *Error, and ends the process.
func (p *Process) Resume(args ...lua.LValue) (done bool, err error) {
	s, c := p.state, &p.coroutine
	if c.status != suspended {
		file, line := s.current.where()
		return c.status == dead, &Error{File: file, Line: line, Message: "cannot resume " + c.status + " process"}
	}
	if c.next == nil {
		s.processes[c] = struct{}{}
	}
	if _, failure := s.resume(c, slices.Clone(args)); failure != nil {
		return true, s.report(failure)
	}
	return c.status == dead, nil
}

// Running returns the process that called the running Go function. It is nil
// outside one, inside a coroutine of the script's own, and under Call.
func (s *State) Running(_ *lua.LState) *Process {
	if c := s.current.coroutine; c != nil {
		return c.process
	}
	return nil
}

// Suspend suspends the running process, from a Go function that ends with
// "return s.Suspend(ls)". It returns once the process is resumed, so it works under
// pcall, metamethods and iterators too. Without a process it raises an error.
func (s *State) Suspend(ls *lua.LState) int {
	p := s.Running(ls)
	if p == nil {
		ls.RaiseError("cannot wait here: only a process can, and not from inside a coroutine or a callback")
		return 0
	}
	return s.yield(ls, &p.coroutine, nil)
}
