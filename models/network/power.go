package network

import (
	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/energy"
	"github.com/airtime/airtime/models/mac"
	"github.com/airtime/airtime/models/mobility"
	"github.com/airtime/airtime/models/node"
	"github.com/airtime/airtime/models/packet"
)

// outage is the set of reasons for which a node is off.
type outage uint8

const (
	switchedOff outage = 1 << iota
	depleted
	absent // from its movement file
)

func (m *member) on() bool { return m.outages == 0 }

// On reports whether a node is on: it is present, has energy, and has not been
// switched off.
func (n *Network) On(nd *node.Node) bool { return n.member(nd.ID).on() }

// Switch turns a node off or on. Off, it draws nothing, neither sends nor hears, and
// drops its packets. The radio follows after the current event, so that this can be
// called from within any model.
func (n *Network) Switch(nd *node.Node, on bool) {
	m := n.member(nd.ID)
	m.note(switchedOff, !on)
	if n.stage == running {
		n.sim.After(0, m.applyPower)
	}
}

func (m *member) note(reason outage, holds bool) {
	if m.outages &^= reason; holds {
		m.outages |= reason
	}
}

// applyPower brings the radio, the queue and the MAC into line with the outages.
func (m *member) applyPower() {
	if m.Radio == nil {
		return
	}
	off := !m.on()
	changed := off != m.radioOff
	switch m.radioOff = off; {
	case changed && off:
		m.Radio.SwitchOff()
	case changed:
		m.Radio.SwitchOn()
	}
	// The queue is seen to also if the radio stays as it was: between two switchings at
	// one instant, a packet may have been queued, or a saturated flow turned away.
	if off {
		m.Queue.Clear(packet.NodeOff)
	}
	if changed && m.started {
		m.tellMAC()
	}
	m.topUp()
}

func (m *member) tellMAC() {
	switch listener, listens := m.MAC.(mac.OutageListener); {
	case listens && m.radioOff:
		listener.SwitchedOff()
	case listens:
		listener.SwitchedOn()
	}
}

func (m *member) fitBattery(source energy.Source) {
	m.depletedAt = engine.Never
	m.Battery = source.New(m.network.sim, func(powered bool) {
		if !powered && m.depletedAt == engine.Never {
			m.depletedAt = m.network.sim.Now()
			m.network.countDeath()
		}
		m.note(depleted, !powered)
		m.applyPower()
	})
	m.Radio.Connect(m.Battery)
}

// attend has a node exist only while its track says so.
func (m *member) attend(track mobility.Track) {
	m.enters, m.leaves = track.Enter, track.Leave
	set := func(away bool) func() {
		return func() {
			m.note(absent, away)
			m.applyPower()
		}
	}
	if track.Enter > 0 {
		m.note(absent, true)
		m.network.sim.NewEarlyTimer(set(false)).At(track.Enter)
	}
	if track.Leave > 0 {
		m.network.sim.NewEarlyTimer(set(true)).At(track.Leave)
	}
}
