package interpreter

import (
	"errors"

	"github.com/airtime/airtime/scripting/internal/lua51"
)

// Failure is an error that arose after the clock had started, or from outside the
// script. Any other error from a run means that the scenario or its input is bad.
type Failure struct{ Err error }

func (f *Failure) Error() string { return f.Err.Error() }
func (f *Failure) Unwrap() error { return f.Err }

// IsRefusal reports whether an error is Airtime's objection to the
// script's syntax or to a value, and not a fault in the script's own logic.
func IsRefusal(err error) bool {
	if _, failure := errors.AsType[*Failure](err); failure || err == nil {
		return false
	}
	e, inScript := errors.AsType[*lua51.Error](err)
	return !inScript || e.Unwrap() != nil || e.Traceback == ""
}
