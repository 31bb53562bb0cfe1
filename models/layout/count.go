package layout

import (
	"math"

	"github.com/airtime/airtime/models/geo"
)

// Counter is a Model that knows its size without placing any node, so that a network
// too large for the memory can be refused before it is made.
type Counter interface {
	// NodeCount is the length of what Places returns.
	NodeCount() int
}

// NodeCount implements Counter.
func (p Points) NodeCount() int { return len(p.Points) }

// NodeCount implements Counter.
func (g Grid) NodeCount() int { return g.Rows * g.Columns }

// NodeCount implements Counter.
func (u Uniform) NodeCount() int { return u.Count }

// NodeCount implements Counter.
func (h Hexagons) NodeCount() int { return h.Count }

// NodeCount implements Counter. It divides areas, since listing the cells takes memory.
func (h HexagonCenters) NodeCount() int {
	all, one := geo.Hexagons{Rings: h.Rings, Radius: 1}, geo.Hexagons{Radius: 1}
	return int(math.Round(all.Size() / one.Size()))
}
