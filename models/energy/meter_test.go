package energy_test

import (
	"math"
	"testing"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/energy"
	"github.com/airtime/airtime/models/units"
)

func TestDutyCycleMatchesTheClosedForm(t *testing.T) {
	const ms, cycles = engine.Millisecond, 1000
	m := energy.NewMeter(energy.ByState{Circuit: 1, Receive: new(units.Power(1.5)), Transmit: new(units.Power(2)), Sleep: 0.01, Efficiency: 0.25})
	var midway energy.Usage
	for i := range engine.Time(2 * cycles) {
		start := i * 20 * ms
		m.Radiate(start+ms, 0.1)
		if i == cycles {
			midway = m.Read(start + 2*ms)
		}
		m.Radiate(start+3*ms, 0.5)
		m.Enter(start+6*ms, energy.Receive)
		m.Enter(start+10*ms, energy.Sleep)
		m.Enter(start+20*ms, energy.Idle)
	}
	// Both readings are 1 ms into a transmission, so whole cycles lie between.
	m.Radiate(2*cycles*20*ms+ms, 0.1)
	var got energy.Usage
	got.Add(midway, m.Read(2*cycles*20*ms+2*ms))

	want := energy.Usage{
		energy.Sleep: {10 * engine.Second, 10 * 0.01}, energy.Idle: {engine.Second, 1}, energy.Receive: {4 * engine.Second, 4 * 1.5},
		energy.Transmit: {5 * engine.Second, 2*(2+0.1/0.25) + 3*(2+0.5/0.25)},
	}
	for s := range want {
		if got[s].Time != want[s].Time || math.Abs(float64(got[s].Energy-want[s].Energy)) > 1e-9 {
			t.Errorf("%v: got %v, want %v", energy.State(s), got[s], want[s])
		}
	}
	if math.Abs(float64(got.Total())-23.9) > 1e-9 {
		t.Errorf("the total is %g J, want 23.9", got.Total())
	}
}
