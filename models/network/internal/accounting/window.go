package accounting

import (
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
func (w *window) seconds() float64                  { return (w.end - w.start).Seconds() }

// inArea reports whether the node is in the area now.
func (a *NodeAccount) inArea() bool {
	area := a.books.window.area
	if area == nil {
		return true
	}
	if at := a.member.Position(); !a.located || at != a.lastAt {
		a.located, a.lastAt, a.inside = true, at, area.Contains(at)
	}
	return a.inside
}

// areaInterval is how often moving nodes are checked against the area, for their energy
// and their counts.
const areaInterval = 100 * engine.Millisecond

// atEdge calls fn at an instant, between its early events and its ordinary ones.
func (b *Books) atEdge(at engine.Time, fn func()) {
	b.sim.NewEarlyTimer(func() { b.sim.NewEarlyTimer(fn).After(0) }).At(at)
}

func (b *Books) openWindow() {
	b.window.open, b.window.framesBefore = true, b.air.SentBefore()
	for _, f := range b.flows {
		f.inArea = b.nodes[f.From.ID-1].inArea()
	}
	b.checkArea()
}

func (b *Books) checkArea() {
	if !b.window.open {
		return
	}
	for _, a := range b.nodes {
		a.measure(a.inArea())
	}
	if b.window.area != nil {
		b.sim.After(areaInterval, b.checkArea)
	}
}

func (b *Books) closeWindow() {
	if !b.window.open {
		return
	}
	b.window.open, b.window.frames = false, b.air.SentBefore()-b.window.framesBefore
	for _, a := range b.nodes {
		a.measure(false)
	}
}
