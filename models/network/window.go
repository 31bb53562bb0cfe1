package network

import (
	"slices"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/geo"
)

// window is the time and the place that the metrics cover.
//
// Its edges lie within their instants, after what ends there and before what begins. So
// a frame that ends at the start belongs to the warm-up, a packet created at the end
// belongs to no run, and windows that adjoin count every event once.
type window struct {
	start, end engine.Time
	area       geo.Area

	open, ran            bool
	framesBefore, frames int64
}

func (w *window) holdsBeginning(t engine.Time) bool { return t >= w.start && t < w.end }
func (w *window) holdsEnding(t engine.Time) bool    { return t > w.start && t <= w.end }

// censusInterval is how often moving nodes are checked against the area, for
// their energy and their counts.
const censusInterval = 100 * engine.Millisecond

// atEdge calls fn at an instant, between its early events and its ordinary ones.
func (n *Network) atEdge(at engine.Time, fn func()) {
	n.sim.NewEarlyTimer(func() { n.sim.NewEarlyTimer(fn).After(0) }).At(at)
}

func (n *Network) openWindow() {
	n.window.open, n.window.framesBefore = true, n.air.SentBefore()
	for _, f := range n.flows {
		f.measured = f.from.inArea()
	}
	var census func()
	census = func() {
		if !n.window.open {
			return
		}
		for _, m := range n.members {
			m.measure(m.inArea())
		}
		if n.window.area != nil {
			n.sim.After(censusInterval, census)
		}
	}
	census()
}

func (n *Network) closeWindow() {
	if !n.window.open {
		return
	}
	n.window.open, n.window.frames = false, n.air.SentBefore()-n.window.framesBefore
	for _, m := range n.members {
		m.measure(false)
	}
}

func (m *member) inArea() bool {
	area := m.network.window.area
	return area == nil || area.Contains(m.Position())
}

// measure starts or stops counting the member's energy and its MAC's counts.
func (m *member) measure(on bool) {
	m.measured = m.measured || on
	if m.Radio != nil && on != m.measuring {
		m.readMeter()
		for _, c := range m.counts {
			if m.measuring {
				c.metric.count += c.value - c.mark
			}
			c.mark = c.value
		}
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

// count is one node's part of a counter.
type count struct {
	metric      *counter
	value, mark int64
}

func (m *member) newCount(name string) *int64 {
	metric := m.network.counterNamed(name)
	i := slices.IndexFunc(m.counts, func(c *count) bool { return c.metric == metric })
	if i < 0 {
		i, m.counts = len(m.counts), append(m.counts, &count{metric: metric})
	}
	return &m.counts[i].value
}
