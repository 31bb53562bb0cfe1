package tdma

import (
	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/energy"
	"github.com/airtime/airtime/models/mac/ratecontrol"
	"github.com/airtime/airtime/models/packet"
	"github.com/airtime/airtime/models/radio"
	"github.com/airtime/airtime/models/units"
)

// role is a station's part in the current data slot.
type role uint8

const (
	resting role = iota
	sending
	awaitingAck
	receiving
	owingAck
)

// exchange is a station's state within one data slot.
type exchange struct {
	role      role
	use       *use        // in which it last sent
	frame     radio.Frame // its data, or the ACK that it owes
	expected  *grant      // whose frame has yet to arrive
	cargo     []packet.Piece
	slotTimer engine.Timer
}

func (st *station) wake() { st.host.Radio.Wake() }

func (st *station) beginSlot(b booking) {
	switch {
	case b.use == nil || st.off:
	case st.role != resting: // coordinators that missed each other have booked it twice
	case b.send:
		st.send(b.grant, b.use)
	default:
		st.role, b.use.listened = receiving, true
		if b.grant.to == st.node && !st.sys.Central {
			st.expected = b.grant
		}
		st.host.Radio.Wake()
		st.slotTimer.After(min(st.sys.receiveTimeout, st.sys.dataTime))
	}
}

func (st *station) send(g *grant, u *use) {
	u.known = true
	var first *packet.Packet
	for p := range st.host.Queue.All() {
		if p.To == g.to {
			first = p
			break
		}
	}
	power := st.limitPower(u.power)
	rate := st.rate(g.to, power.Times(g.gain), u.target)
	if g.to == radio.Broadcast && st.rates != nil {
		st.sys.sim.Warn("tdma rate", "mac.tdma: node %d broadcasts at the rate of its target SINR, since rate is for unicast data only", st.node)
	}
	if st.slotted != nil && g.to != radio.Broadcast {
		rate = st.slotted.RateIn(g.to, ratecontrol.Slot{Frame: st.sys.frame, Index: u.slot})
	}
	room := st.sys.room(st.sys.phy, rate)
	if first == nil || room <= 0 {
		st.rest()
		return
	}
	st.role, st.use, u.rate = sending, u, rate
	st.cargo = st.host.Queue.Load(st.cargo[:0], first, room)
	st.frame = radio.Frame{
		Kind: radio.Data, To: g.to, Size: st.sys.header, Rate: rate, Power: power, Retry: first.Tries.Failures > 0, Cargo: st.cargo,
	}
	for _, piece := range st.cargo {
		st.frame.Size += piece.To - piece.From
	}
	st.host.Radio.Wake()
	st.host.Radio.Transmit(st.frame)
}

func (st *station) dataSent(receipt radio.Reception) {
	if st.frame.To == radio.Broadcast || st.sys.ackTime == 0 {
		st.endAttempt(receipt.Intact || st.frame.To == radio.Broadcast, receipt.SINR)
		return
	}
	st.sleepUntilAcks(awaitingAck)
}

func (st *station) sleepUntilAcks(r role) {
	st.role = r
	st.host.Radio.Sleep()
	st.slotTimer.At(max(st.sys.sim.Now(), st.sys.stepEnd-st.sys.ackTime))
}

func (st *station) continueSlot() {
	switch st.role {
	case receiving:
		if st.host.Radio.State() != energy.Receive {
			st.rest()
		}
	case owingAck:
		st.host.Radio.Wake()
		st.host.Radio.Transmit(st.frame)
	case awaitingAck:
		st.host.Radio.Wake()
	}
}

func (st *station) receivedInSlot(f *radio.Frame, r radio.Reception) {
	mine := f.To == st.node || f.To == radio.Broadcast
	switch {
	case st.role == awaitingAck && f.Kind == radio.Ack && mine:
		st.endAttempt(true, f.Echo)
	case st.role != receiving:
	case f.Kind != radio.Data || !mine:
		st.rest()
	default:
		st.sys.observer.received(f.From)
		st.sources.Heard(f.From)
		if st.expected != nil && st.expected.from == f.From {
			st.expected = nil
		}
		if f.To == radio.Broadcast || st.sys.ackTime == 0 {
			st.rest()
		} else {
			st.frame = radio.Frame{Kind: radio.Ack, To: f.From, Size: ackSize, Rate: st.sys.signallingRate, Power: st.limitPower(f.Power), Echo: r.SINR}
			st.sleepUntilAcks(owingAck)
		}
		for _, piece := range f.Cargo {
			st.host.Deliver(piece)
		}
	}
}

// endAttempt reports the outcome of a data frame. What failed stays queued, and is claimed again.
func (st *station) endAttempt(ok bool, sinr units.Ratio) {
	st.rest()
	if to := st.frame.To; to != radio.Broadcast {
		*st.attempts++
		if !ok {
			*st.failures++
		}
		outcome := ratecontrol.Outcome{Rate: st.frame.Rate, Acked: ok, SINR: sinr}
		if st.slotted != nil {
			st.slotted.ReportIn(to, ratecontrol.Slot{Frame: st.sys.frame, Index: st.use.slot}, outcome)
		} else if st.rates != nil {
			st.rates.Report(to, outcome)
		}
	}
	if ok {
		st.host.Queue.Confirm(st.cargo)
	} else {
		st.cargo[0].Packet.Tries.Failures++
		st.host.Queue.Unload(st.cargo)
	}
	st.noteAnswer(st.frame.To, ok)
}

func (st *station) rest() {
	st.role = resting
	st.slotTimer.Stop()
	st.host.Radio.Sleep()
}

func (st *station) endSlot() {
	if st.role == awaitingAck {
		st.endAttempt(false, 0)
	}
	if st.expected != nil {
		st.noteSilence(st.expected)
		st.expected = nil
	}
	st.rest()
}
