package topology

import (
	"math"

	"github.com/airtime/airtime/models/channel/loss"
	"github.com/airtime/airtime/models/geo"
	"github.com/airtime/airtime/models/units"
)

// horizon bounds how far a node can be heard, under a loss that is monotonic.
type horizon struct {
	propagation loss.Propagation
	threshold   units.Power // of the keenest receiver

	// The last question and its answer, since most nodes are alike.
	power    units.Power
	top      float64
	distance units.Length
}

func newHorizon(p loss.Propagation, members []*Member) *horizon {
	h := &horizon{propagation: p, threshold: units.Power(math.Inf(1))}
	for _, m := range members {
		if m.Radio != nil {
			h.threshold = min(h.threshold, m.threshold())
		}
	}
	return h
}

// of returns a distance beyond which nobody hears a power, or the limit if that is less.
// No node's Z is above top.
func (h *horizon) of(power units.Power, top float64, limit units.Length) units.Length {
	if h.distance == 0 || power != h.power || top != h.top {
		h.power, h.top = power, top
		h.distance = h.search()
	}
	return min(h.distance, limit)
}

// search doubles a distance until nobody hears, and then narrows it to within 0.2%.
func (h *horizon) search() units.Length {
	far := units.Length(1)
	for ; h.audible(far); far *= 2 {
		if far > geo.Extent {
			return units.Length(math.Inf(1))
		}
	}
	for step := far / 4; step > far/1024; step /= 2 {
		if !h.audible(far - step) {
			far -= step
		}
	}
	return far * (1 + margin)
}

// margin is far more than a gain or a distance is off by rounding.
const margin = 1e-6

func (h *horizon) audible(distance units.Length) bool {
	from, gain := loss.Site{Point: geo.Point{Z: h.top}}, []units.Ratio{1 + margin}
	h.propagation.Attenuate(from, []loss.Site{{Point: geo.Point{X: float64(distance), Z: h.top}}}, gain)
	return h.power.Times(gain[0]) >= h.threshold
}
