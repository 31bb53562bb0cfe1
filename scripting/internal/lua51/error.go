package lua51

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/airtime/airtime/scripting/internal/lua51/vm"
)

// Error is a fault in a script.
type Error struct {
	File      string // Empty if no script was running.
	Line      int
	Message   string
	Traceback string // The script's calls, innermost first. Empty for a syntax error.

	cause error
	fatal bool // Raising it again does not make it catchable.
}

// Error is "file:line: message".
func (e *Error) Error() string { return position(e.File, e.Line) + e.Message }

// Unwrap returns the error given to Raise, or the context's after a cancellation.
func (e *Error) Unwrap() error { return e.cause }

func position(file string, line int) string {
	if file == "" {
		return ""
	}
	return file + ":" + strconv.Itoa(line) + ": "
}

// Raise throws err from a Go function as the string "file:line: message". If
// nothing catches it, the resulting *Error unwraps to err. An err that is an
// *Error keeps its own place.
func (s *State) Raise(ls *lua.LState, err error) {
	var e *Error
	if !errors.As(err, &e) || e.File == "" || e.Error() != err.Error() {
		file, line := s.Where(ls)
		e = &Error{File: file, Line: line, Message: err.Error(), cause: err, fatal: e != nil && e.fatal}
	}
	panic(&thrown{value: lua.LString(e.Error()), cause: e, fatal: e.fatal})
}

// report turns an uncaught error into an *Error.
func (s *State) report(failure *thrown) *Error {
	var e *Error
	if !errors.As(failure.cause, &e) {
		e = &Error{cause: failure.cause, fatal: failure.fatal}
		e.File, e.Line = failure.origin.where()
		e.Message = s.describe(failure.value)
		s.takePosition(e)
	}
	if e.Traceback == "" {
		e.Traceback = traceback(failure.origin)
	}
	return e
}

// describe words an error value, which may be of any type.
func (s *State) describe(value lua.LValue) string {
	if text, ok := vm.ToText(value); ok {
		return text
	}
	if handler := s.L.GetMetaField(value, "__tostring"); handler != lua.LNil {
		if results, _ := s.protect(nil, handler, []lua.LValue{value}); len(results) > 0 {
			if text, ok := vm.ToText(results[0]); ok {
				return text
			}
		}
	}
	return "(error object is a " + value.Type().String() + " value)"
}

// takePosition moves a leading "file:line: " out of the message, since error
// may have blamed another line than the one that was running.
func (s *State) takePosition(e *Error) {
	message := e.Message
	for i := range len(message) {
		if message[i] != ':' || !s.chunks[message[:i]] {
			continue
		}
		digits, rest, found := strings.Cut(message[i+1:], ": ")
		if line, err := strconv.Atoi(digits); found && err == nil {
			e.File, e.Line, e.Message = message[:i], line, rest
			return
		}
	}
}

func traceback(t *thread) string {
	const maxLines = 20
	var lines []string
	for frame := range t.frames() {
		if frame.Function.IsG {
			continue
		}
		if len(lines) == maxLines {
			lines = append(lines, "...")
			break
		}
		what := "in main chunk"
		if proto := frame.Function.Proto; proto.LineDefined > 0 {
			what = fmt.Sprintf("in function <%s:%d>", proto.SourceName, proto.LineDefined)
		}
		lines = append(lines, position(frame.Place())+what)
	}
	if len(lines) == 0 {
		return ""
	}
	return "stack traceback:\n\t" + strings.Join(lines, "\n\t")
}
