package channel

import (
	"slices"

	"github.com/airtime/airtime/engine"
)

func (p *port) Cut() {
	m, tx := p.medium, &p.tx
	// Detection must come first, or a carrier that the signal began would be lost.
	early := tx.end - max(m.sim.Now(), tx.start+m.delay+1)
	if early <= 0 {
		return
	}
	tx.signal.Airtime -= early
	m.shorten(p, early)
	for _, a := range tx.arrivals {
		m.shorten(&a.port, early)
	}
	m.arm()
}

func (m *medium) shorten(sender *port, by engine.Time) {
	sender.tx.end, sender.tx.cut = sender.tx.end-by, true
	if i := slices.IndexFunc(m.onAir, func(e ending) bool { return e.sender == sender }); i >= 0 {
		m.onAir = slices.Delete(m.onAir, i, i+1)
		m.noteEnd(sender)
	} else if a := sender.delayedCopy; a != nil && a.ending.Pending() {
		a.ending.Stop()
		m.noteEnd(sender)
	}
}
