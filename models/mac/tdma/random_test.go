package tdma_test

import (
	"maps"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/geo"
	"github.com/airtime/airtime/models/mac/ratecontrol"
	"github.com/airtime/airtime/models/mobility"
	"github.com/airtime/airtime/models/radio"
	"github.com/airtime/airtime/models/setting"
	"github.com/airtime/airtime/models/traffic"
	"github.com/airtime/airtime/models/units"
)

// drawn is a network with random settings, whose flows are redirected and then stop.
func drawn(seed uint64, traced bool) *rig {
	random := rand.New(rand.NewPCG(seed, 0))
	chance := func(n int) bool { return random.IntN(n) == 0 }
	r := crowd(seed, 1, 8+random.IntN(12))
	s := &r.mac
	s.ContentionSlots, s.SchedulingSlots, s.DataSlots = 1+random.IntN(3), []int{1, 3, 7, 7}[random.IntN(4)], 2+random.IntN(10)
	s.Central, s.Rotate, s.LimitSchedule, s.EntrySize = chance(5), !chance(4), chance(2), units.Size(25+random.IntN(200))
	s.Capacity, s.ReportInterval = []int{1, 5, 500}[random.IntN(3)], engine.Time(10+random.IntN(60))*ms
	if chance(2) {
		s.Lifetime = new(engine.Time(5+random.IntN(80)) * ms)
	}
	if chance(2) {
		s.Rate = setting.Defaults[ratecontrol.BestMean]()
	}
	if chance(3) {
		r.group.Radio = setting.Defaults[radio.WiFi]()
	} else if shannon := r.group.Radio.(radio.Shannon); chance(3) {
		shannon.FreeAcks, shannon.FrameTime = false, ms/2
		r.group.Radio = shannon
	}
	if chance(2) {
		r.group.Mobility = mobility.ConstantVelocity{MaxSpeed: new(units.Speed(40)), Area: geo.Hexagons{Rings: 1, Radius: 20}}
		r.channel.PositionInterval = engine.Time(random.IntN(3)) * 7 * ms
	}
	if !traced {
		r.traces = nil
	}
	flows := append(r.build().pair([]traffic.Model{nil, every(5 * ms), every(40 * ms)}[random.IntN(3)]), r.flow(1, 0, every(20*ms)))
	for _, f := range flows {
		if peer := r.nodes[random.IntN(len(r.nodes))]; chance(3) && peer != f.Source() {
			r.sim.At(engine.Time(random.Int64N(int64(2*frame))), func() { check(f.Redirect(peer)) })
		}
		r.sim.At(3*frame, f.Stop)
	}
	return r
}

func TestRandomNetworksAddUpAndIgnoreTracing(t *testing.T) {
	var delivered float64
	for seed := range uint64(60) {
		r, plain := drawn(seed, true).run(t, 33*ms, 4*frame), drawn(seed, false).run(t, 33*ms, 4*frame)
		m := r.metrics
		if r.fingerprint != plain.fingerprint || !maps.EqualFunc(m, plain.metrics, func(a, b float64) bool { return math.Float64bits(a) == math.Float64bits(b) }) {
			t.Errorf("seed %d: tracing turned %v into %v", seed, plain.metrics, m)
		}
		near(t, "packets by fate", m["packets_delivered"]+m["packets_dropped"]+m["packets_queued"], m["packets_offered"], 0)
		near(t, "energy by kind of slot", m["energy_contention_j"]+m["energy_scheduling_j"]+m["energy_data_j"], m["energy_j"], 1e-9)
		for _, p := range r.rows("packets", "drop_reason", "unheard") {
			if p["destination_id"] != nil && p.int("flow_id") < len(r.rows("flows")) {
				t.Errorf("seed %d: acknowledged but never delivered: %v", seed, p)
			}
		}
		delivered += m["packets_delivered"]
	}
	if delivered < 3000 {
		t.Errorf("only %v packets were delivered", delivered)
	}
}

func TestASteadyRunAllocatesNothingPerSlot(t *testing.T) {
	allocations := func(frames engine.Time) float64 {
		return testing.AllocsPerRun(1, func() {
			r := crowd(1, 1, 20)
			r.traces = nil
			r.build().pair(nil)
			r.run(t, frames*frame, frame)
		})
	}
	// Buffers still grow now and then, to the largest schedule so far.
	if extra := allocations(100) - allocations(50); extra > 0.05*50*100 {
		t.Errorf("%v allocations in 5,000 slots", extra)
	}
}
