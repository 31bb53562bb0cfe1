package network

import (
	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/geo"
)

// window is the time and the place that the metrics cover.
type window struct {
	start, end engine.Time
	area       geo.Area
	open       bool
	frames     int64 // sent before it opened
}

// censusInterval is how often moving nodes are checked against the area, for
// their energy.
const censusInterval = 100 * engine.Millisecond

func (n *Network) openWindow() {
	n.window.open, n.window.frames = true, n.air.Sent()
	for _, c := range n.counters {
		c.count = 0
	}
	for _, f := range n.flows {
		f.measured = f.from.inArea()
	}
	var census func()
	census = func() {
		for _, m := range n.members {
			m.measure(m.inArea())
		}
		if n.window.area != nil {
			n.sim.After(censusInterval, census)
		}
	}
	census()
}

func (m *member) inArea() bool {
	area := m.network.window.area
	return area == nil || area.Contains(m.Position())
}

// measure starts or stops counting the member's energy.
func (m *member) measure(on bool) {
	m.measured = m.measured || on
	if m.Radio != nil && on != m.measuring {
		m.readMeter()
		m.measuring = on
	}
}

// readMeter books what the radio has drawn since the last reading, if that time
// was measured.
func (m *member) readMeter() {
	reading := m.Radio.Usage()
	if m.measuring {
		m.used.Add(m.mark, reading)
		if m.account != nil {
			m.account.joules += reading.Total() - m.mark.Total()
		}
	}
	m.mark = reading
}

func (m *member) newAccount(name string) func() {
	account := m.network.counterNamed(name)
	return func() {
		if m.measuring {
			m.readMeter()
		}
		m.account = account
	}
}
