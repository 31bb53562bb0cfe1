package engine

import (
	"context"
	"errors"
	"fmt"
)

// A run has stalled when one instant has maxEventsPerInstant events, plus eventsPerTimer
// times the most timers that have been pending at once. No network comes near that, and
// a timer that sets itself again with no delay soon reaches it.
const (
	maxEventsPerInstant = 1_000_000
	eventsPerTimer      = 8
)

// ErrStalled marks the error of a run in which events never end at one instant.
var ErrStalled = errors.New("time is not advancing")

// pollInterval is the number of events between looks at the context.
const pollInterval = 4096

// Sim is one simulation: its clock, its pending events and its random streams.
type Sim struct {
	now       Time
	scheduled uint64
	events    uint64
	atInstant int
	spare     []*Timer

	stopped bool
	err     error
	poll    func(now Time)

	topics, warnings []string

	seed    uint64
	streams map[streamName]*Stream

	queue queue
}

// New returns a simulation at time zero whose streams all derive from seed.
func New(seed uint64) *Sim {
	return &Sim{seed: seed, streams: map[streamName]*Stream{}}
}

// Now returns the current time.
func (s *Sim) Now() Time { return s.now }

// Events returns the number of events run so far.
func (s *Sim) Events() uint64 { return s.events }

// At calls fn once at time t. Use a Timer for an event that may be cancelled.
// It panics if t is in the past.
func (s *Sim) At(t Time, fn func()) {
	var timer *Timer
	if n := len(s.spare); n > 0 {
		timer, s.spare = s.spare[n-1], s.spare[:n-1]
		timer.fn = fn
	} else {
		timer = s.NewTimer(fn)
		timer.pooled = true
	}
	timer.At(t)
}

// After calls fn once, d from now.
func (s *Sim) After(d Time, fn func()) { s.At(s.now+d, fn) }

// Stop makes Run or RunUntil return once the current event is over. Pending
// events are kept, so the run can go on later.
func (s *Sim) Stop() { s.stopped = true }

// Fail ends the simulation for good: Run and RunUntil return the first error
// given.
func (s *Sim) Fail(err error) {
	if s.err == nil {
		s.err = err
	}
	s.stopped = true
}

// Err returns the error given to Fail, or nil.
func (s *Sim) Err() error { return s.err }

// Watch has fn called every few thousand events, to report progress. It must
// not touch the simulation.
func (s *Sim) Watch(fn func(now Time)) { s.poll = fn }

// Run runs events until none is left, Stop or Fail is called, or ctx ends.
func (s *Sim) Run(ctx context.Context) error { return s.run(ctx, Never-1) }

// RunUntil is like Run, but leaves events later than end pending. Unless it is
// stopped first, the clock then stands at end.
func (s *Sim) RunUntil(ctx context.Context, end Time) error {
	err := s.run(ctx, end)
	if err == nil && !s.stopped && end > s.now {
		s.now, s.atInstant = end, 0
	}
	return err
}

func (s *Sim) run(ctx context.Context, end Time) error {
	s.stopped = s.err != nil
	for !s.stopped {
		if s.events%pollInterval == 0 {
			if ctx.Err() != nil {
				return context.Cause(ctx)
			}
			if s.poll != nil {
				s.poll(s.now)
			}
		}
		timer := s.queue.popDue(end)
		if timer == nil {
			break
		}
		if timer.at != s.now {
			s.now, s.atInstant = timer.at, 0
		} else {
			s.atInstant++
		}
		if s.atInstant >= maxEventsPerInstant+eventsPerTimer*s.queue.peak {
			s.Fail(fmt.Errorf("%w: %d events ran at %v; does a timer set itself again with no delay?",
				ErrStalled, s.atInstant, s.now))
			break
		}
		s.events++
		fn := timer.fn
		if timer.pooled {
			timer.fn = nil
			s.spare = append(s.spare, timer)
		}
		fn()
	}
	return s.err
}
