package main

import (
	"context"
	"math"

	"github.com/airtime/airtime/engine"
)

// hold is hold.cc on Airtime's kernel: a fixed number of pending events, each of
// which schedules another. It draws the same delays, so it ends at the same time.
type hold struct {
	sim       *engine.Sim
	state     uint64
	remaining int
	fire      func()
}

func newHold(population int) *hold {
	h := &hold{sim: engine.New(1), state: 1}
	h.fire = func() {
		h.sim.After(h.delay(), h.fire)
		h.remaining--
		if h.remaining == 0 {
			h.sim.Stop()
		}
	}
	for range population {
		h.sim.After(h.delay(), h.fire)
	}
	return h
}

// delay is exponential with a mean of 1 ms, from SplitMix64.
func (h *hold) delay() engine.Time {
	h.state += 0x9e3779b97f4a7c15
	z := (h.state ^ h.state>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	z ^= z >> 31
	return engine.Time(-1e6 * math.Log(float64(int64(z>>11)+1)*0x1p-53))
}

func (h *hold) run(ctx context.Context, events int) error {
	h.remaining = events
	return h.sim.Run(ctx)
}
