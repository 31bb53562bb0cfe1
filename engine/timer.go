package engine

// ordinaryBit is set in the order of every timer that is not early.
const ordinaryBit = 1 << 63

// Timer calls one function at a time that can be set, moved and cancelled any
// number of times, without allocating. Until it is first set it may be copied, to
// keep it inside its owner.
type Timer struct {
	sim    *Sim
	fn     func()
	at     Time
	order  uint64 // among the events of its instant; 0 unless it is pending
	entry  *entry // where the queue first put it
	early  bool
	pooled bool
}

// NewTimer returns a timer that is not yet set.
func (s *Sim) NewTimer(fn func()) *Timer {
	return &Timer{sim: s, fn: fn}
}

// NewEarlyTimer returns a timer that fires before the ordinary events of its
// instant. It suits the end of an interval, which must be over before the next
// one begins at the same time.
func (s *Sim) NewEarlyTimer(fn func()) *Timer {
	return &Timer{sim: s, fn: fn, early: true}
}

// At sets the timer to fire at t, in place of any earlier setting. It panics if
// t is in the past.
func (t *Timer) At(at Time) { t.AtTurn(at, t.sim.ReserveTurns(1)) }

// After sets the timer to fire d from now.
func (t *Timer) After(d Time) { t.At(t.sim.now + d) }

// Stop cancels the timer. It does nothing if the timer is not pending.
func (t *Timer) Stop() {
	if t.Pending() {
		t.sim.queue.cancel(t)
	}
}

// Pending reports whether the timer is set and has not fired yet.
func (t *Timer) Pending() bool { return t.order != 0 }

// When returns the time to which the timer was last set.
func (t *Timer) When() Time { return t.at }
