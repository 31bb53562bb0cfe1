package network

import (
	"fmt"
	"slices"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/channel"
	"github.com/airtime/airtime/models/channel/loss"
	"github.com/airtime/airtime/models/radio"
	"github.com/airtime/airtime/models/setting"
	"github.com/airtime/airtime/models/traffic"
	"github.com/airtime/airtime/models/units"
)

// exactUpTo is the number of nodes beyond which the exact medium is very slow.
const exactUpTo = 10_000

// Warnings lists what is allowed but surely a mistake in a network that has just
// been started or, once it has run, what has come up since.
func (n *Network) Warnings() []string {
	if n.stage == over {
		return n.sim.Warnings()[n.warnedAtStart:]
	}
	return n.sim.Warnings()
}

func (n *Network) warnOfSetUp() {
	n.warnOfFlows()
	medium, standard := n.medium.(channel.Settings)
	if !standard {
		return
	}
	if medium.NearRadius == nil && len(n.flows) > 0 && len(n.members) > exactUpTo {
		n.sim.Warn("nodes", "with %d nodes the exact medium is slow; see near_radius in sim.channel", len(n.members))
	}
	blind := loss.IgnoresPositions(medium.Loss)
	var bands []string
	for _, m := range n.members {
		if m.Radio == nil {
			continue
		}
		if blind && !m.StandsStill() {
			n.sim.Warn("mobility", "%v moves, but loss.fixed and loss.matrix ignore positions, so its mobility changes no link", m)
		}
		if t := &m.Radio.PHY().Profile().Tuning; !slices.Contains(bands, t.Band) {
			bands = append(bands, t.Band)
			n.warnOfBand(medium.Loss, m)
		}
	}
}

// The Wi-Fi bands, and the frequency of the first channel of each.
var wifiBands = map[string]struct {
	low, high units.Frequency
	first     string
}{"2.4 GHz": {2.4e9, 2.5e9, "2.412GHz"}, "5 GHz": {5e9, 6e9, "5.18GHz"}}

// warnOfBand tells of a loss for the other Wi-Fi band than a radio's. One for any third
// frequency is taken to be meant.
func (n *Network) warnOfBand(model loss.Model, m *member) {
	tuning := &m.Radio.PHY().Profile().Tuning
	own, isWiFi := wifiBands[tuning.Band]
	for _, f := range loss.Frequencies(model) {
		for _, band := range wifiBands {
			if isWiFi && band != own && f >= band.low && f <= band.high {
				n.sim.Warn("frequency", "loss.friis and loss.two_ray go by their own frequency, here %g GHz, but %v has an %s radio in the %s band; for that, set frequency = %q",
					float64(f)/1e9, m, tuning.Waveform, tuning.Band, own.first)
			}
		}
	}
}

func (n *Network) warnOfFlows() {
	count := func(topic, problem string, has func(*Flow) bool) {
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
		n.sim.Warn(topic, "%s", text)
	}

	count("start", "starts only after the run has ended", func(f *Flow) bool { return f.start > 0 && f.start >= n.window.end })
	if propagation, err := (world{network: n}).Propagation(); err == nil && n.router == nil {
		_, fades := propagation.(loss.Fading)
		t := &topology{n: n, propagation: propagation}
		count("out of reach", "has ends that cannot hear each other, and there is no sim.routing", func(f *Flow) bool {
			return !fades && f.standsStill() && !t.audible(f.from, n.member(f.to))
		})
		count("long hop", "is longer than the links that its MAC is meant for, and there is no sim.routing", func(f *Flow) bool {
			short, ok := f.from.MAC.(shortRanged)
			return ok && f.standsStill() && f.distance > short.MaxLink()
		})
	}
	count("reply_timeout", "is so long that its ACKs come too late; raise the MAC's slot or reply_timeout", func(f *Flow) bool {
		waits, ok := f.from.MAC.(interface{ Patience() engine.Time })
		return ok && world{network: n}.Delayed() && n.router == nil && f.standsStill() && 2*channel.Delay(f.distance) > waits.Patience()
	})
	usual := setting.Defaults[traffic.Saturated]().Backlog
	count("backlog", "has a backlog that is more than its MAC's queue holds", func(f *Flow) bool {
		return f.source.Backlog > max(f.from.capacity, usual)
	})
	for _, f := range n.flows {
		if n.router == nil || f.to == radio.Broadcast {
			f.from.warnOfHop(f.to)
		}
	}
}

func (n *Network) warnOfResult() {
	switch {
	case n.sim.Now() < n.window.start:
		n.sim.Warn("warmup", "the run was stopped at %v, within its warmup of %v, so nothing was measured but lifetimes", n.sim.Now(), n.window.start)
	case n.seconds() == 0:
	case n.window.area != nil && !slices.ContainsFunc(n.members, func(m *member) bool { return m.measured }):
		n.sim.Warn("area", "no node was ever within the area of sim.run, so nothing was measured")
	default:
		n.warnOfDeadFlows()
	}
}

// warnOfDeadFlows warns if at least half of the flows delivered nothing.
func (n *Network) warnOfDeadFlows() {
	var flows, idle, dead int
	for _, f := range n.flows {
		if !f.from.presentIn(&n.window) {
			continue
		}
		if flows++; f.tally.arrivals == 0 {
			if dead++; f.tally.offered == 0 && f.waiting == 0 {
				idle++
			}
		}
	}
	if flows == 0 && len(n.flows) > 0 {
		n.sim.Warn("dead flows", "no flow's source was present after the warm-up; see the times of the movement file, and its time_zero")
	}
	if dead == 0 || 2*dead < flows {
		return
	}
	hint := "the table packets says what became of their packets"
	if idle == dead {
		hint = "they created no packet in that time"
	}
	n.sim.Warn("dead flows", "%d of %d flows delivered nothing after the warm-up; %s", dead, flows, hint)
}

// standsStill reports whether a flow joins two nodes that never move.
func (f *Flow) standsStill() bool {
	return f.to != radio.Broadcast && f.from.StandsStill() && f.from.network.member(f.to).StandsStill()
}
