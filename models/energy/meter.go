package energy

import (
	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/units"
)

// Usage is the time and energy that went into each state.
type Usage [States]struct {
	Time   engine.Time
	Energy units.Energy
}

// Total returns the energy of all states.
func (u Usage) Total() units.Energy {
	var sum units.Energy
	for _, state := range u {
		sum += state.Energy
	}
	return sum
}

// Add adds to u what was used between two readings.
func (u *Usage) Add(from, to Usage) {
	for s := range u {
		u[s].Time += to[s].Time - from[s].Time
		u[s].Energy += to[s].Energy - from[s].Energy
	}
}

// Meter follows one radio's states from time zero.
type Meter struct {
	state State
	since engine.Time
	times [States]engine.Time

	battery *Battery
	model   Model
	// The draw varies from one transmission to the next, so those are summed as
	// they end.
	transmitDraw units.Power
	transmitted  units.Energy
}

// NewMeter returns the meter of a radio that starts idle.
func NewMeter(model Model) Meter { return Meter{model: model, state: Idle} }

// State returns the current state.
func (m *Meter) State() State { return m.state }

// Connect has the meter drain a battery, from now on.
func (m *Meter) Connect(b *Battery) {
	m.battery = b
	b.setDraw(m.draw(m.state))
}

// Enter changes to a state other than Transmit.
func (m *Meter) Enter(now engine.Time, state State) {
	m.close(now)
	m.state = state
	if m.battery != nil {
		m.battery.setDraw(m.draw(state))
	}
}

// Radiate changes to the state Transmit.
func (m *Meter) Radiate(now engine.Time, power units.Power) {
	m.close(now)
	m.state, m.transmitDraw = Transmit, m.model.Draw(Transmit, power)
	if m.battery != nil {
		m.battery.setDraw(m.transmitDraw)
	}
}

func (m *Meter) close(now engine.Time) {
	if m.state == Transmit {
		m.transmitted += over(m.transmitDraw, now-m.since)
	}
	m.times[m.state] += now - m.since
	m.since = now
}

func (m *Meter) draw(state State) units.Power {
	if state == Off {
		return 0
	}
	return m.model.Draw(state, 0)
}

// Read returns the usage up to now. Reading changes nothing, not even rounding.
func (m *Meter) Read(now engine.Time) Usage {
	closed := *m
	closed.close(now)
	var u Usage
	for s, t := range closed.times {
		u[s].Time, u[s].Energy = t, over(m.draw(State(s)), t)
	}
	u[Transmit].Energy = closed.transmitted
	return u
}

func over(p units.Power, t engine.Time) units.Energy { return units.Energy(float64(p) * t.Seconds()) }
