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

// noteAnswer has a source follow a destination's answers. A central scheduler knows
// who is off, and gives up on no other.
func (st *station) noteAnswer(to int, ok bool) {
	switch {
	case ok:
		if st.destinations.Heard(to) {
			st.host.Queue.SetUnreachable(to, false)
		}
	case st.sys.Central && !st.sys.byNode[to].off:
	case st.destinations.Missed(to):
		*st.givenUp++
		st.host.Queue.SetUnreachable(to, true)
		st.host.Queue.GiveUp(to)
	}
}

// noteServed takes power control's verdict on a link. The packets of one that it
// refuses wait for the ends to come nearer, but give way to others.
func (st *station) noteServed(to int, served bool) {
	if !served {
		*st.unservable++
	}
	st.host.Queue.SetUnreachable(to, !served || st.destinations.Gone(to))
}

// ration leaves a link whose destination is gone one slot in each timeout, to see
// whether that is back.
func (st *station) ration(l *link) {
	if !st.destinations.Gone(l.to) {
		return
	}
	if st.sys.Central && !st.sys.byNode[l.to].off {
		st.noteAnswer(l.to, true)
		return
	}
	if l.backlog, l.endless = min(l.backlog, 1), false; !st.destinations.Due(l.to) {
		l.backlog = 0
	}
}

// noteSilence takes a slot in which a destination got nothing from its source. If that
// is gone, it withdraws the claim in its name. A source that is still there asks again.
func (st *station) noteSilence(g *grant) {
	if !st.sources.Missed(g.from) {
		return
	}
	if st.sources.Heard(g.from); g.demand > 0 {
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
