package tdma

// A node that goes off tells nobody. The other end of each link notices the silence and
// withdraws the claim, and if both ends are gone the claim expires.

// SwitchedOff implements mac.OutageListener. The station keeps its links, so as to
// withdraw their claims if it comes back.
func (st *station) SwitchedOff() {
	st.off, st.expected = true, nil
	if st.role != sending { // that frame's end is still to come
		st.endSlot()
	}
}

// SwitchedOn implements mac.OutageListener.
func (st *station) SwitchedOn() { st.off = false }

// noteAnswer has a source follow a destination's answers. A central scheduler needs
// none, since it knows who is off.
func (st *station) noteAnswer(to int, ok bool) {
	switch {
	case st.sys.Central:
	case ok && st.destinations.Heard(to):
		st.host.Queue.SetUnreachable(to, false)
	case !ok && st.destinations.Missed(to):
		st.giveUp(to)
	}
}

// noteServable records whether a link can be served in this frame. While it cannot, its
// packets give way to others, and after peer_timeout they are dropped.
func (st *station) noteServable(to int, served bool) {
	if served {
		st.unserved.Heard(to)
	} else if st.unserved.Missed(to) {
		st.giveUp(to)
	}
	st.host.Queue.SetUnreachable(to, !served || st.destinations.Gone(to))
}

func (st *station) giveUp(to int) {
	*st.givenUp++
	st.host.Queue.SetUnreachable(to, true)
	st.host.Queue.GiveUp(to)
}

// slotsPerProbe is how many data slots there are for each that a cell spends on seeing
// whether a destination is back.
const slotsPerProbe = 90

// allotProbeSlots has the links whose destination is gone take turns at those slots.
func (c *coordinator) allotProbeSlots(grants []*grant) {
	var probes []*grant
	for _, g := range grants {
		if g.probe && g.demand > 0 {
			g.quota, probes = 0, append(probes, g)
		}
	}
	frames := (slotsPerProbe + c.sys.DataSlots - 1) / c.sys.DataSlots
	if len(probes) > 0 && c.sys.frame%frames == 0 {
		probes[c.sys.frame/frames%len(probes)].quota = 1
	}
}

// noteSilence records a slot in which a destination got nothing. Once the source counts as
// gone, the destination withdraws the claim for it. A source that is still there asks again.
func (st *station) noteSilence(g *grant) {
	if !st.sources.Missed(g.from) {
		return
	}
	st.sources.Heard(g.from)
	if g.demand > 0 {
		*st.givenUp++
		st.withdrawals = append(st.withdrawals, g.claim)
	}
}

// nextWithdrawal returns the oldest claim that is to be withdrawn for its source.
func (st *station) nextWithdrawal() claim {
	c := st.withdrawals[0]
	st.withdrawals, c.made, c.demand = st.withdrawals[1:], st.sys.sim.Now(), 0
	return c
}
