package network

import (
	"fmt"
	"reflect"
	"slices"

	"github.com/airtime/airtime/models/channel"
	"github.com/airtime/airtime/models/channel/loss"
	"github.com/airtime/airtime/models/geo"
	"github.com/airtime/airtime/models/mac"
	"github.com/airtime/airtime/models/radio"
	"github.com/airtime/airtime/models/units"
)

// Which nodes can exchange packets.

func (m *member) canReach(to int) error {
	peer := m
	if to != radio.Broadcast {
		peer = m.network.member(to)
	}
	for _, end := range []*member{m, peer} {
		if end.Radio == nil {
			return fmt.Errorf("%v has no radio; give its group one, such as radio = radio.wifi {}", end)
		}
	}
	switch {
	case to == m.ID:
		return fmt.Errorf("%v cannot send to itself", m)
	case !m.decodes(peer):
		a, b := m.Radio.PHY().Profile().Tuning, peer.Radio.PHY().Profile().Tuning
		return fmt.Errorf("%v has a radio for %s on channel %d, which %v cannot decode with its radio for %s on channel %d",
			m, a.Waveform, a.Channel, peer, b.Waveform, b.Channel)
	case !m.understands(peer):
		return fmt.Errorf("the MAC of %v is %s and that of %v is %s, and no packet can pass between those", m, m.protocol.Name, peer, peer.protocol.Name)
	}
	return nil
}

func (m *member) decodes(peer *member) bool {
	a, b := &m.Radio.PHY().Profile().Tuning, &peer.Radio.PHY().Profile().Tuning
	return a.Waveform == b.Waveform && a.Channel == b.Channel && a.Band == b.Band
}

// understands reports whether both the radios and the MACs can talk at all.
func (m *member) understands(peer *member) bool {
	if peer.Radio == nil || !m.decodes(peer) {
		return false
	}
	a, b := m.protocol, peer.protocol
	return a.Name == b.Name || !a.Closed && !b.Closed
}

// suits reports whether a peer that understands the member is also sure to take its
// packets: it has the same protocol, and sleeps only when the member expects it to.
func (m *member) suits(peer *member) bool {
	a, b := m.protocol, peer.protocol
	return a == b || a.Name == b.Name && b.Period == 0
}

// protocolOf returns the one copy of a MAC's protocol.
func (n *Network) protocolOf(m mac.MAC) *mac.Protocol {
	p := mac.Protocol{Name: reflect.TypeOf(m).String()}
	if speaker, ok := m.(mac.Speaker); ok {
		p = speaker.Protocol()
	}
	i := slices.IndexFunc(n.protocols, func(known *mac.Protocol) bool { return *known == p })
	if i < 0 {
		i, n.protocols = len(n.protocols), append(n.protocols, new(p))
	}
	return n.protocols[i]
}

// warnOfHop tells of a hop that the MACs at its ends are not made for.
func (m *member) warnOfHop(to int) {
	if to == radio.Broadcast {
		m.warnOfSleepers()
		m.warnOfBroadcast()
		return
	}
	n := m.network
	peer := n.member(to)
	switch a, b := m.protocol, peer.protocol; {
	case m.suits(peer):
	case a.Name != b.Name:
		n.sim.Warn("protocols", "%v sends to %v, but their MACs are %s and %s, so its packets may go unanswered", m, peer, a.Name, b.Name)
	default:
		n.sim.Warn("power save", "%v sends to %v without knowing when that sleeps; give both mac.psm, with the same beacon_interval and atim_window", m, peer)
	}
	if short, ok := m.MAC.(shortRanged); ok && n.router != nil && m.distanceTo(to) > short.MaxLink() && m.StandsStill() && peer.StandsStill() {
		n.sim.Warn("long hop", "the hop from %v to %v is longer than the links that its MAC is meant for; lower the range of the routing rule", m, peer)
	}
}

// warnOfSleepers tells of nodes that would sleep through the member's broadcasts. It
// looks once for each protocol.
func (m *member) warnOfSleepers() {
	n := m.network
	if len(n.protocols) == 1 || slices.Contains(n.broadcasting, m.protocol) {
		return
	}
	n.broadcasting = append(n.broadcasting, m.protocol)
	for _, peer := range n.members {
		if m.understands(peer) && peer.protocol.Period > 0 && !m.suits(peer) {
			n.sim.Warn("power save", "%v broadcasts without knowing when %v sleeps; give both mac.psm, with the same beacon_interval and atim_window", m, peer)
			return
		}
	}
}

// shortRanged is a MAC that cannot serve long links.
type shortRanged interface{ MaxLink() units.Length }

// warnOfBroadcast tells of a broadcast that near_radius keeps from some who could decode
// it. Fading is taken to add up to 5 dB.
func (m *member) warnOfBroadcast() {
	n := m.network
	medium, ok := n.medium.(channel.Settings)
	if !ok || medium.NearRadius == nil || m.Radio.Power() == m.broadcastPower {
		return
	}
	m.broadcastPower = m.Radio.Power()
	if n.edgeGain == nil {
		propagation, err := world{network: n}.Propagation()
		if err != nil {
			return
		}
		gain := []units.Ratio{1}
		if _, fades := propagation.(loss.Fading); fades {
			gain[0] = units.DB(5)
		}
		propagation.Attenuate(loss.Site{}, []loss.Site{{Point: geo.Point{X: float64(*medium.NearRadius)}}}, gain)
		n.edgeGain = &gain[0]
	}
	if m.hears(m.broadcastPower.Times(*n.edgeGain)) {
		n.sim.Warn("near_radius", "the broadcasts of %v could be decoded beyond the channel's near_radius, where they reach nobody; raise it", m)
	}
}

// hears reports whether the member would lock on to a lone signal.
func (m *member) hears(signal units.Power) bool {
	tuning := &m.Radio.PHY().Profile().Tuning
	return signal >= max(tuning.Sensitivity, tuning.Noise.Times(tuning.Detection))
}
