package channel

import (
	"errors"
	"slices"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/units"
)

// With propagation delay, a signal is at each receiver at a time of its own. Each
// arrival is therefore made a transmission by itself, from a copy of the sender
// that reaches just that one antenna. That costs four events for each receiver.

const speedOfLight = 299_792_458

// Delay returns the time that a signal takes over a distance.
func Delay(distance units.Length) engine.Time {
	return engine.Seconds(float64(distance) / speedOfLight)
}

// arrival is the copy of a signal for one antenna.
type arrival struct {
	port
	timer, ending *engine.Timer
	reach         row
}

// Validate refuses what the medium cannot do at once.
func (s Settings) Validate() error {
	if s.PropagationDelay && s.NearRadius != nil {
		return errors.New("propagation_delay and near_radius exclude each other")
	}
	return nil
}

// sendCopies sends a signal on its way to each antenna that its row reaches, and
// leaves the sender with a row that reaches none.
func (m *medium) sendCopies(sender *port) {
	tx, sites := &sender.tx, m.links.sites
	for i, x := range tx.row.levels[:len(sites)] {
		if x == 0 {
			continue
		}
		a := m.newArrival()
		delay := Delay(units.Length(sites[sender.index].Distance(sites[i].Point)))
		a.node, a.waveform, a.reach.spans[0], a.reach.levels[0] = sender.node, sender.waveform, span{i, i + 1}, x
		a.tx = transmission{
			signal: tx.signal, start: tx.start + delay, end: tx.end + delay, row: &a.reach, serial: tx.serial, safeSINR: tx.safeSINR,
			madeLoud: a.tx.madeLoud[:0], locked: a.tx.locked[:0],
		}
		a.timer.At(a.tx.start)
		tx.signal.InFlight++
		tx.arrivals = append(tx.arrivals, a)
	}
	m.links.release(sender)
	tx.row = &m.emptyRow
}

func (m *medium) newArrival() *arrival {
	if n := len(m.spareArrivals); n > 0 {
		a := m.spareArrivals[n-1]
		m.spareArrivals = m.spareArrivals[:n-1]
		return a
	}
	a := &arrival{reach: row{spans: make([]span, 1), levels: make([]level, lane)}}
	a.delayedCopy = a
	a.ending = m.sim.NewEarlyTimer(func() {
		m.noteEnd(&a.port)
		m.arm()
	})
	a.timer = m.sim.NewTimer(func() {
		if m.sums[a.reach.spans[0].from] >= maxLevel-a.reach.levels[0] {
			m.sim.Fail(m.overflow())
			return
		}
		to := m.ports[a.reach.spans[0].from]
		to.incoming = append(to.incoming, a)
		m.launch(&a.port)
	})
	return a
}

// land recycles a copy whose signal is over.
func (m *medium) land(a *arrival) {
	to := m.ports[a.reach.spans[0].from]
	to.incoming = slices.DeleteFunc(to.incoming, func(other *arrival) bool { return other == a })
	m.spareArrivals = append(m.spareArrivals, a)
	s := a.tx.signal
	s.InFlight--
	if s.InFlight == 0 && s.Landed != nil {
		s.Landed()
	}
}
