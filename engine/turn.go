package engine

import "fmt"

// Turn is a place in the order in which the events of one instant run. Timer.At takes
// the next. With turns reserved ahead, one timer can stand for many deadlines, most of
// which will lapse, and the rest still run as if each had had a timer of its own.
type Turn uint64

// ReserveTurns takes the next n turns, and returns the first, which is never 0.
func (s *Sim) ReserveTurns(n int) Turn {
	first := s.scheduled + 1
	s.scheduled += uint64(n)
	return Turn(first)
}

// AtTurn is At with a turn that has been reserved. Each turn can be used once.
func (t *Timer) AtTurn(at Time, turn Turn) {
	s := t.sim
	if at < s.now {
		panic(fmt.Sprintf("engine: timer set to %v, but the time is already %v", at, s.now))
	}
	t.Stop()
	t.at, t.order = at, uint64(turn)
	if !t.early {
		t.order |= ordinaryBit
	}
	s.queue.add(entry{at, t.order, t})
}
