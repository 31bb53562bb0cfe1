package scheduler

import (
	"math"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/units"
)

// ITLinQ is the rule of Naderializadeh and Avestimehr, "ITLinQ: A New Approach for
// Spectrum Sharing in Device-to-Device Communication Systems". A link joins a slot
// if no single INR between it and a link of higher priority, in either direction,
// exceeds M · SNR^η, where the SNR is its own. Its floor counts as the noise.
type ITLinQ struct {
	Eta    float64     `name:"eta" default:"0.7" range:"0..1" help:"η, the exponent of a link's SNR"`
	Margin units.Ratio `name:"margin" default:"25dB" range:"-60dB..60dB" help:"M: a link may cause and suffer an INR of up to M · SNR^η; the best value depends on the network's SNRs"`
}

// New implements Model.
func (m ITLinQ) New(random *engine.Stream) (Scheduler, error) { return newByPriority(random, m.joins) }

func (m ITLinQ) joins(p *Problem, link int, senders []Transmission) bool {
	own, noise := Transmission{Link: link, Power: p.Links[link].Power}, max(p.Links[link].Floor, tinyPower)
	most := m.Margin * units.Ratio(math.Pow(float64(p.arriving(own, link)/noise), m.Eta))
	for _, x := range senders {
		if p.arriving(x, link) > noise.Times(most) || p.arriving(own, x.Link) > max(p.Links[x.Link].Floor, tinyPower).Times(most) {
			return false
		}
	}
	return true
}
