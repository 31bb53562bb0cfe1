package tdma

import (
	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/radio"
)

const noBackoff = -1

// contender is a station's truncated CSMA. The backoff counts idle mini-slots in
// which a request could still start, and carries over to the next frame.
type contender struct {
	contending, busy bool
	window, backoff  int
	countFrom        engine.Time
	backoffTimer     *engine.Timer
	request          claim
	withdrawals      []claim // of sources that are gone
	// The requests of this frame, and those that reached the coordinator. They are only
	// for the metrics.
	requested, arrived int64
}

// lastStart returns the latest time at which a request fits in the contention period.
func (st *station) lastStart() engine.Time { return st.sys.stepEnd - st.sys.requestTime }

// wantedLink returns the link that has waited longest for a request, so that one
// which needs a request in every frame does not shut out the others.
func (st *station) wantedLink() (first *link) {
	for i := range st.links {
		if l := &st.links[i]; l.wanted && (first == nil || l.wantedAt < first.wantedAt) {
			first = l
		}
	}
	return first
}

// contend stays awake if there is a request to send, and otherwise sleeps.
func (st *station) contend() {
	if st.wantedLink() == nil && len(st.withdrawals) == 0 {
		st.stopContending()
		return
	}
	if st.backoff == noBackoff {
		st.backoff = st.host.Random.IntN(st.window + 1)
	}
	st.contending = true
	st.host.Radio.Wake()
}

func (st *station) stopContending() {
	st.host.Radio.Sleep()
	st.contending = false
}

func (st *station) Idle() {
	st.busy = false
	if st.contending {
		profile := st.sys.phy.Profile()
		now := st.sys.sim.Now()
		st.countFrom = now + profile.SIFS
		st.backoffTimer.At(max(now, min(st.countFrom+engine.Time(st.backoff)*profile.Slot, st.lastStart()+1)))
	}
}

func (st *station) Busy() {
	if st.contending && !st.busy {
		st.backoffTimer.Stop()
		if idle := st.sys.sim.Now() - st.countFrom; idle > 0 {
			st.backoff -= min(st.backoff, int(idle/st.sys.phy.Profile().Slot))
		}
	}
	st.busy = true
}

func (st *station) sendRequest() {
	if st.sys.sim.Now() > st.lastStart() {
		st.stopContending()
		return
	}
	st.contending, st.backoff = false, noBackoff
	if l := st.wantedLink(); l == nil {
		st.request = st.nextWithdrawal()
	} else {
		l.wanted = false
		c, ok := st.nextClaim(l)
		if !ok {
			st.stopContending()
			return
		}
		l.claim, l.status, l.powerLimit, st.request = c, sent, st.host.Radio.Power(), c
	}
	st.requested++
	st.host.Radio.Transmit(radio.Frame{
		Kind: requestFrame, To: st.sys.coordinators[st.cell].node, Size: st.sys.RequestSize, Rate: st.sys.signallingRate, Body: &st.request,
	})
}
