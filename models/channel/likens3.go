package channel

import (
	"slices"

	"github.com/airtime/airtime/engine"
)

// After a lost header, a port with Tuning.LikeNS3 is falsely idle: it senses no carrier,
// though the sum is above its threshold.

// faintest is the weakest signal that restores the carrier, relative to the noise. It is where
// ns-3 begins to ignore signals: -101 dBm, under a noise of -94 dBm.
const faintest = 0.2

// watchHeader has the header of a signal judged as it ends.
func (m *medium) watchHeader(sender *port) {
	tx := &sender.tx
	end := tx.start + tx.signal.Decoding.HeaderTime
	if len(tx.locked) == 0 || end <= m.sim.Now() {
		return
	}
	if sender.headerEnd == nil {
		sender.headerEnd = m.sim.NewTimer(func() { m.judgeHeader(sender) })
	}
	sender.headerEnd.At(end)
}

func (m *medium) judgeHeader(sender *port) {
	now := m.sim.Now()
	for _, p := range sender.tx.locked {
		if !p.likeNS3 || p.rx.sender != sender {
			continue
		}
		p.follow(now)
		if !p.rx.lost {
			continue
		}
		p.rx.sender, p.carrier, m.lockLevels[p.index] = nil, false, p.sensitivity
		p.follow(now)
		m.falselyIdle = append(m.falselyIdle, p)
		// The loss is told on an idle medium, so that it causes no EIFS.
		p.receiver.Sense(false, false)
		p.heard, p.outcome = sender.tx.signal, Reception{Power: m.links.power(p.rx.level)}
		p.report()
	}
}

// restoreCarriers gives the carrier back to the ports that have just locked on to a signal,
// and to those at which it will outlast the carrier.
func (m *medium) restoreCarriers(tx *transmission, now engine.Time) {
	m.falselyIdle = slices.DeleteFunc(m.falselyIdle, func(p *port) bool {
		if !p.loud || p.carrier || p.loudSince+m.delay > now {
			return true
		}
		p.carrier = p.rx.sender != nil || p.outlastsCarrier(tx)
		if p.carrier {
			p.noteChange()
		}
		return p.carrier
	})
}

// outlastsCarrier reports whether a signal reaches the port, and the older ones will
// be below its sensing threshold before it ends.
func (p *port) outlastsCarrier(tx *transmission) bool {
	if float64(tx.row.at(p.index)) < p.noise*faintest {
		return false
	}
	var sum level
	add := func(other *transmission) {
		if other.start < tx.start && other.end >= tx.end {
			sum += other.row.at(p.index)
		}
	}
	for _, e := range p.medium.onAir {
		if e.sender.delayedCopy == nil {
			add(&e.sender.tx)
		}
	}
	for _, a := range p.incoming {
		add(&a.tx)
	}
	return sum < p.sensing
}
