package cli

import (
	"cmp"
	"fmt"
	"reflect"
	"time"

	"github.com/spf13/cobra"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/units"
	"github.com/airtime/airtime/scripting"
)

// defaultMemory stops a runaway script while the machine still answers.
const defaultMemory = 2e9

// limitFlags bound each run, alone or in a sweep.
type limitFlags struct{ timeout, memory string }

func (f *limitFlags) declare(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.timeout, "timeout", "", "fail a run that takes more wall-clock `time` than this, such as 90s or 10min")
	cmd.Flags().StringVar(&f.memory, "memory", "", "fail a run that holds more memory than this `size`, such as 500MB or 8GiB (default: 2GB for a single run; a sweep's workers share the machine's)")
}

// single returns the limits of a run that has the process to itself.
func (f limitFlags) single() (scripting.Limits, error) {
	limits, err := f.limits()
	limits.Memory = cmp.Or(limits.Memory, defaultMemory)
	return limits, err
}

func (f limitFlags) limits() (limits scripting.Limits, err error) {
	if f.timeout != "" {
		// Go's spellings, such as 10m and 1h30m, are what many people type.
		if limits.Timeout, err = time.ParseDuration(f.timeout); err != nil {
			var seconds float64
			seconds, err = units.DimensionOf(reflect.TypeFor[engine.Time]()).Parse(f.timeout)
			limits.Timeout = time.Duration(min(seconds, 1e9) * float64(time.Second))
		}
		if err != nil || limits.Timeout <= 0 {
			return limits, fmt.Errorf("--timeout %s: expected a time above 0, such as 90s or 10min", f.timeout)
		}
	}
	if f.memory != "" {
		bytes, err := units.DimensionOf(reflect.TypeFor[units.Size]()).Parse(f.memory)
		if err != nil || bytes < 10e6 {
			return limits, fmt.Errorf("--memory %s: expected a size of 10MB or more, such as 500MB or 2GiB", f.memory)
		}
		limits.Memory = int64(min(bytes, 1e18))
	}
	return limits, nil
}
