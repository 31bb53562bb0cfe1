package scheduler

import (
	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/units"
)

// FlashLinQ is the yielding rule of Wu et al. A source yields if it alone would
// bring a link of higher priority below one SIR. A destination yields if those links
// together would bring it below another. Noise plays no part, and a link that has
// yielded makes no other yield.
type FlashLinQ struct {
	TxSIR units.Ratio `name:"tx_sir" default:"9dB" range:"-30dB..60dB" help:"SIR that a source must leave to each link of higher priority"`
	RxSIR units.Ratio `name:"rx_sir" default:"9dB" range:"-30dB..60dB" help:"SIR that a link needs against all those of higher priority together"`
}

// New implements Model.
func (m FlashLinQ) New(random *engine.Stream) (Scheduler, error) {
	return newByPriority(random, m.joins)
}

func (m FlashLinQ) joins(p *Problem, link int, senders []Transmission) bool {
	own := Transmission{Link: link, Power: p.Links[link].Power}
	var interference units.Power
	for _, x := range senders {
		if p.arriving(x, x.Link) < p.arriving(own, x.Link).Times(m.TxSIR) {
			return false
		}
		interference += p.arriving(x, link)
	}
	return p.arriving(own, link) >= interference.Times(m.RxSIR)
}
