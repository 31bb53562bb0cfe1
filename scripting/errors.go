package scripting

import (
	"github.com/airtime/airtime/scripting/internal/bindings"
	"github.com/airtime/airtime/scripting/internal/interpreter"
)

var (
	// ErrLimit marks the error of a run that passed one of its Limits. Such a run may
	// live on in the background, so the process should end soon.
	ErrLimit = interpreter.ErrLimit
	// ErrTooLarge marks the refusal of a run that cannot fit in its limit of memory.
	ErrTooLarge = bindings.ErrTooLarge
)

// Failure is an error that arose after the clock had started, or from outside the
// script. Any other error from Run means that the scenario or its input is bad.
type Failure = interpreter.Failure

// IsRefusal reports whether an error from Check is Airtime's objection to the
// script's syntax or to a value, and not a fault in the script's own logic.
func IsRefusal(err error) bool { return interpreter.IsRefusal(err) }
