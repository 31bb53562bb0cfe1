package channel

import (
	"github.com/airtime/airtime/models/channel/loss"
	"github.com/airtime/airtime/models/units"
)

// Properties is what the layers above need to know of a medium.
type Properties struct {
	// Loss is its propagation model, or nil for the default.
	Loss loss.Model
	// Delayed says that signals take time to arrive.
	Delayed bool
	// NearRadius, unless it is 0, is the distance beyond which nothing is decoded.
	NearRadius units.Length
}

// Describer is a Model that tells its Properties. Any other is taken to be instant and
// exact.
type Describer interface{ Properties() Properties }

// Properties implements Describer.
func (s Settings) Properties() Properties {
	p := Properties{Loss: s.Loss, Delayed: s.PropagationDelay}
	if s.NearRadius != nil {
		p.NearRadius = *s.NearRadius
	}
	return p
}
