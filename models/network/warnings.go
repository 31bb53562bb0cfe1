package network

import (
	"fmt"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/channel"
	"github.com/airtime/airtime/models/channel/loss"
	"github.com/airtime/airtime/models/geo"
	"github.com/airtime/airtime/models/radio"
	"github.com/airtime/airtime/models/units"
)

// exactUpTo is the number of nodes beyond which the exact medium is very slow.
const exactUpTo = 10_000

// Warnings lists what is allowed but surely a mistake in a network that has just
// been started or, once it has run, in its result.
func (n *Network) Warnings() []string {
	if n.stage == over {
		return n.barren()
	}
	var warnings []string
	count := func(problem string, has func(*Flow) bool) {
		var first *Flow
		others := -1
		for _, f := range n.flows {
			if has(f) {
				if others++; first == nil {
					first = f
				}
			}
		}
		if first == nil {
			return
		}
		text := fmt.Sprintf("%v, from %v, %s", first, first.from, problem)
		if others > 0 {
			text += fmt.Sprintf("; so it is with %d more", others)
		}
		warnings = append(warnings, text)
	}

	count("starts only after the run has ended", func(f *Flow) bool { return f.start > 0 && f.start >= n.window.end })
	if propagation, err := (world{network: n}).Propagation(); err == nil && n.router == nil {
		_, fades := propagation.(loss.Fading)
		t := &topology{n: n, propagation: propagation}
		count("has ends that cannot hear each other, and there is no sim.routing", func(f *Flow) bool {
			return !fades && f.standsStill() && !t.audible(f.from, n.member(f.to))
		})
		count("is longer than the links that its MAC is meant for, and there is no sim.routing", func(f *Flow) bool {
			short, ok := f.from.MAC.(interface{ MaxLink() units.Length })
			return ok && f.standsStill() && f.distance > short.MaxLink()
		})
	}
	medium, standard := n.medium.(channel.Settings)
	count("is so long that its ACKs come too late; raise the MAC's slot or reply_timeout", func(f *Flow) bool {
		waits, ok := f.from.MAC.(interface{ Patience() engine.Time })
		return ok && medium.PropagationDelay && n.router == nil && f.standsStill() && 2*channel.Delay(f.distance)+medium.SensingDelay > waits.Patience()
	})
	if standard && medium.NearRadius == nil && len(n.flows) > 0 && len(n.members) > exactUpTo {
		warnings = append(warnings, fmt.Sprintf("with %d nodes the exact medium is slow; see near_radius in sim.channel", len(n.members)))
	}
	return warnings
}

// barren warns if at least half of the flows delivered nothing.
func (n *Network) barren() []string {
	var idle, dead int
	for _, f := range n.flows {
		if f.tally.arrivals == 0 {
			if dead++; f.tally.offered == 0 && f.waiting == 0 {
				idle++
			}
		}
	}
	if dead == 0 || 2*dead < len(n.flows) || n.seconds() == 0 {
		return nil
	}
	hint := "the table packets says what became of their packets"
	if idle == dead {
		hint = "they created no packet in that time"
	}
	return []string{fmt.Sprintf("%d of %d flows delivered nothing after the warm-up; %s", dead, len(n.flows), hint)}
}

// standsStill reports whether a flow joins two nodes that never move.
func (f *Flow) standsStill() bool {
	still := func(m *member) bool {
		leg := m.Path.Leg(m.network.sim.Now())
		return leg.End == engine.Never && leg.Velocity == geo.Point{}
	}
	return f.to != radio.Broadcast && still(f.from) && still(f.from.network.member(f.to))
}
