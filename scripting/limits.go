package scripting

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"
	"time"

	"github.com/airtime/airtime/scripting/internal/machine"
)

const (
	watchInterval = 10 * time.Millisecond
	// grace is how long a run gets to notice that it must stop. One that is inside
	// a built-in function may never do so.
	grace = 250 * time.Millisecond
)

// ErrLimit marks the error of a run that passed one of its Limits. Such a run may
// live on in the background, so the process should end soon.
var ErrLimit = errors.New("the run passed its limit")

// Limits bound a run. Zero means no limit.
type Limits struct {
	// Timeout is wall-clock time, less any for which the process was suspended.
	Timeout time.Duration
	// Memory is bytes of live data. Go cannot tell whose they are, so it suits only
	// a process that does one run at a time. It is lowered to what the machine can give.
	Memory int64
}

// gate lets a run write to its sink until it is abandoned.
type gate struct {
	sync.Mutex
	shut bool
}

// execute takes a script as far as the goal, within the limits.
func (s *Scenario) execute(ctx context.Context, o Options, g goal) (*Outcome, error) {
	sink := new(gate)
	if o.Limits == (Limits{}) {
		return s.interpret(ctx, o, g, sink)
	}
	if room := machine.Room(); room > 0 {
		o.Limits.Memory = min(o.Limits.Memory, room)
	}
	if limit := o.Limits.Memory; limit > 0 {
		// Without this, garbage could take as much again.
		defer debug.SetMemoryLimit(debug.SetMemoryLimit(min(limit, math.MaxInt64/2) + 32<<20))
	}
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	var outcome *Outcome
	var err error
	done := make(chan struct{})
	go func() {
		defer close(done)
		outcome, err = s.interpret(ctx, o, g, sink)
	}()
	if stop(o.Limits.watch(ctx, done)); errors.Is(context.Cause(ctx), context.Canceled) && isClosed(done) {
		return outcome, err
	}
	select {
	case <-done:
		if errors.Is(err, ErrLimit) {
			return nil, err // which says where the script was
		}
	case <-time.After(grace):
	}
	sink.Lock()
	defer sink.Unlock()
	sink.shut = true
	return nil, &Failure{context.Cause(ctx)}
}

func isClosed(c <-chan struct{}) bool {
	select {
	case <-c:
		return true
	default:
		return false
	}
}

// watch returns nil when the run is done or cancelled, or the limit that it passed.
func (l Limits) watch(ctx context.Context, done <-chan struct{}) error {
	ticker := time.NewTicker(watchInterval)
	defer ticker.Stop()
	var spent time.Duration
	for last := time.Now(); ; {
		select {
		case <-done:
			return nil
		case <-ctx.Done():
			return nil
		case <-ticker.C:
		}
		// A long gap means Ctrl-Z or a suspended job, which is not the run's doing.
		spent, last = spent+min(time.Since(last), time.Second), time.Now()
		if l.Timeout > 0 && spent > l.Timeout {
			return fmt.Errorf("%w of time, %v (--timeout)", ErrLimit, l.Timeout)
		}
		if l.Memory > 0 && memory("/memory/classes/heap/objects:bytes") > l.Memory {
			if runtime.GC(); memory("/gc/heap/live:bytes") > l.Memory {
				return fmt.Errorf("%w of memory, %s", ErrLimit, l.describeMemory())
			}
		}
	}
}

func (l Limits) describeMemory() string {
	if l.Memory == machine.Room() {
		return megabytes(l.Memory) + ", which is all that this process can safely have"
	}
	return megabytes(l.Memory) + " (--memory)"
}

func megabytes(bytes int64) string { return fmt.Sprintf("%.0f MB", float64(bytes)/1e6) }

// memory adds the stacks, of which every Lua process has one, to a measure of the heap.
func memory(heap string) int64 {
	samples := []metrics.Sample{{Name: heap}, {Name: "/memory/classes/heap/stacks:bytes"}}
	metrics.Read(samples)
	return int64(samples[0].Value.Uint64() + samples[1].Value.Uint64())
}
