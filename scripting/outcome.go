package scripting

import (
	"errors"

	"github.com/airtime/airtime/models/network"
	"github.com/airtime/airtime/scripting/internal/lua51"
	"github.com/airtime/airtime/traces"
)

// Outcome is what a run gives besides its tables.
type Outcome struct {
	// RunID is a hash of the version, the script, the parameters, the seed and the inputs.
	RunID  string
	Params []Param
	Inputs []traces.Input
	// Result's metrics end with the script's own.
	network.Result
	// NeverRan tells that the script made flows or timers, and did not call sim.run.
	NeverRan bool

	modules map[string]string
}

// Failure is an error that arose after the clock had started, or from outside the
// script. Any other error from Run means that the scenario or its input is bad.
type Failure struct{ Err error }

func (f *Failure) Error() string { return f.Err.Error() }
func (f *Failure) Unwrap() error { return f.Err }

// IsRefusal reports whether an error from Check is Airtime's objection to the
// script's syntax or to a value, and not a fault in the script's own logic.
func IsRefusal(err error) bool {
	if _, failure := errors.AsType[*Failure](err); failure || err == nil {
		return false
	}
	e, inScript := errors.AsType[*lua51.Error](err)
	return !inScript || e.Unwrap() != nil || e.Traceback == ""
}
