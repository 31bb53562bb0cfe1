package lua51

import (
	"context"
	"fmt"
	"iter"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/airtime/airtime/scripting/internal/lua51/vm"
)

const (
	maxFrames    = 8192    // On one thread. A thread costs a byte for each.
	maxRegisters = 1 << 19 // On one thread.
	maxNesting   = 200     // Of protected calls and coroutines, as in Lua 5.1.
)

// thread is the stack of one protected call. gopher-lua detaches every open
// upvalue of a stack on which an error is raised, so no stack outlives an error.
type thread struct {
	L         *lua.LState
	caller    *thread
	nesting   int
	coroutine *coroutine // What a yield here suspends, if anything.
}

// thrown is an error on its way up.
type thrown struct {
	value  lua.LValue // What pcall returns.
	cause  error      // The Go error behind it, if any.
	fatal  bool       // Scripts may not catch it.
	origin *thread    // Where it was raised, with the frames still in place.
}

func (s *State) newLState() *lua.LState {
	ls := lua.NewState(lua.Options{
		CallStackSize:       maxFrames,
		MinimizeStackMemory: true,
		RegistrySize:        128,
		RegistryGrowStep:    2048,
		RegistryMaxSize:     maxRegisters,
		SkipOpenLibs:        true,
	})
	ls.Panic = s.throwTop
	if s.ctx.Done() != nil { // Watching a context slows every instruction.
		ls.SetContext(s.ctx)
	}
	return ls
}

// throwTop replaces gopher-lua's handler, which spends long on a traceback.
func (s *State) throwTop(ls *lua.LState) {
	message, ok := ls.Get(-1).(lua.LString)
	if !ok {
		panic(&thrown{value: ls.Get(-1)})
	}
	// A space is all that stands for the place if ls has no Lua frame, as in pcall(string.rep).
	if text, placeless := strings.CutPrefix(string(message), " "); placeless {
		s.throw(position(s.current.where()) + text)
	}
	s.throw(vm.Reword(ls, string(message)))
}

// enter makes a fresh thread the current one.
func (s *State) enter(c *coroutine) *thread {
	var t *thread
	if n := len(s.idle); n > 0 {
		t, s.idle = s.idle[n-1], s.idle[:n-1]
	} else {
		t = &thread{L: s.newLState()}
		t.L.G, t.L.Env = s.L.G, s.L.Env
	}
	t.caller, t.nesting, t.coroutine = s.current, s.current.nesting+1, c
	s.current = t
	return t
}

// protect calls fn on a thread of its own, as part of coroutine c if that is not nil.
func (s *State) protect(c *coroutine, fn lua.LValue, args []lua.LValue) (results []lua.LValue, failure *thrown) {
	const maxIdle = 64
	t := s.enter(c)
	defer func() {
		s.current = t.caller
		if r := recover(); r != nil {
			failure = s.caught(t, r)
		} else if len(s.idle) < maxIdle {
			s.idle = append(s.idle, t)
		}
	}()
	if t.nesting > maxNesting {
		s.throw(s.place(1) + "stack overflow")
	}
	if fn == nil {
		fn = lua.LNil
	}
	if fn.Type() != lua.LTFunction && t.L.GetMetaField(fn, "__call") == lua.LNil {
		s.throw("attempt to call a " + fn.Type().String() + " value")
	}
	t.L.Push(fn)
	push(t.L, args...)
	t.L.Call(len(args), lua.MultRet)
	results = arguments(t.L, 1)
	t.L.SetTop(0)
	return results, nil
}

// caught interprets a panic that unwound t.
func (s *State) caught(t *thread, r any) *thrown {
	failure, ok := r.(*thrown)
	switch {
	case ok:
	case r == "lua callstack overflow":
		file, line := t.where()
		failure = &thrown{value: lua.LString(position(file, line) + "stack overflow")}
	default: // A fault in Go code, which pcall must not hide.
		cause, _ := r.(error)
		failure = &thrown{value: lua.LString(fmt.Sprint("internal error: ", r)), cause: cause, fatal: true}
	}
	if failure.origin == nil {
		failure.origin = t
	}
	if err := s.ctx.Err(); err != nil && !failure.fatal {
		failure.value, failure.cause, failure.fatal = lua.LString(context.Cause(s.ctx).Error()), err, true
	}
	return failure
}

func (s *State) throw(message string) { panic(&thrown{value: lua.LString(message)}) }

// checkContext lets a library function that may run for long be cancelled.
func (s *State) checkContext() {
	if err := s.ctx.Err(); err != nil {
		s.throw(err.Error())
	}
}

// Call calls fn and catches its errors, which are of type *Error. It may be used
// from a Go function that Lua called. Nothing under it can yield or suspend past it.
func (s *State) Call(fn lua.LValue, args ...lua.LValue) ([]lua.LValue, error) {
	results, failure := s.protect(nil, fn, args)
	if failure != nil {
		return nil, s.report(failure)
	}
	return results, nil
}

// frames lists the calls on t and on the threads that led to it, innermost first.
func (t *thread) frames() iter.Seq[vm.Frame] {
	return func(yield func(vm.Frame) bool) {
		for t := t; t != nil; t = t.caller {
			if t.L == nil { // The base of a coroutine.
				continue
			}
			for frame := range vm.Frames(t.L) {
				if !yield(frame) {
					return
				}
			}
		}
	}
}

func (t *thread) where() (file string, line int) {
	for frame := range t.frames() {
		if !frame.Function.IsG {
			return frame.Place()
		}
	}
	return "", 0
}

// Where returns the innermost script line that led to the running Go function,
// or "" and 0. For a call that spans lines it is the first of them.
func (s *State) Where(_ *lua.LState) (file string, line int) { return s.current.where() }

// level finds the frame that error and setfenv mean by n: 0 is the running Go
// function. There is none beyond the stack, or where a tail call replaced it.
func (s *State) level(n int) (vm.Frame, bool) {
	for frame := range s.current.frames() {
		if n <= 0 {
			return frame, n == 0
		}
		n -= 1 + frame.TailCalls
	}
	return vm.Frame{}, false
}

// place is the "file:line: " of a level, or "".
func (s *State) place(level int) string {
	if frame, ok := s.level(level); ok {
		return position(frame.Place())
	}
	return ""
}
