package channel

import (
	"fmt"
	"slices"
	"sort"

	"github.com/airtime/airtime/engine"
)

// medium moves signals through their three moments: start, detection and end.
type medium struct {
	sim    *engine.Sim
	delay  engine.Time
	links  *links
	errors *engine.Stream

	// One entry per antenna: its port, the received power, the band [floor, ceiling)
	// that this may wander in unwatched, and the least level that it would lock on to.
	ports                              []*port
	sums, floors, ceilings, lockLevels []level

	// peaks is the sum of each signal's coarsePeak, and so bounds every sum.
	peaks level

	undetected     []*port // senders, by start
	undetectedRoom []*port
	onAir          []ending
	timer          *engine.Timer

	large    bool
	everyone []span
	tiles    *tiles // nil if every signal is exact everywhere
	byNode   map[int]*port

	delayed       bool
	emptyRow      row
	spareArrivals []*arrival

	marks          []uint64
	hits           []hit
	ended, changed []*port

	likeNS3     bool // some port is
	falselyIdle []*port
}

type ending struct {
	at     engine.Time
	sender *port
}

// transmission is a port's own signal while it is on the air.
type transmission struct {
	signal     *Signal
	start, end engine.Time
	row        *row
	tile       int
	strength   float64 // its power as a level
	serial     uint64
	safeSINR   float64
	cut        bool // short, so that nobody can decode it
	arrivals   []*arrival
	madeLoud   []*port // that it took above their sensing threshold
	locked     []*port // that locked on to it, though they may since have left
}

func (m *medium) start(sender *port, s *Signal) error {
	now := m.sim.Now()
	if s.Airtime <= m.delay {
		return fmt.Errorf("node %d sent a frame of %v, which is over before the channel's sensing_delay of %v", sender.node, s.Airtime, m.delay)
	}
	if m.tiles == nil && now >= m.links.validUntil {
		m.links.locate(now)
	}
	tx := &sender.tx
	*tx = transmission{
		signal: s, start: now, end: now + s.Airtime, serial: tx.serial + 1, safeSINR: s.Decoding.safeSINR(),
		madeLoud: tx.madeLoud[:0], locked: tx.locked[:0], arrivals: tx.arrivals[:0],
	}
	if err := m.layOut(sender); err != nil {
		return err
	}
	if m.delayed {
		m.sendCopies(sender)
	}
	m.launch(sender)
	return nil
}

// launch puts a signal on the air.
func (m *medium) launch(sender *port) {
	tx, now := &sender.tx, m.sim.Now()
	hits := m.sweep(addPass, tx.row, m.ceilings)
	for i, h := range hits {
		p := m.portOf(hits, i)
		if !p.loud && m.sums[h.index] >= p.sensing {
			p.loud, p.loudSince = true, now
			tx.madeLoud = append(tx.madeLoud, p)
		}
		p.follow(now)
	}
	m.noteEnd(sender)
	grows := len(m.undetected) == cap(m.undetected)
	m.undetected = append(m.undetected, sender)
	if grows && cap(m.undetected) > cap(m.undetectedRoom) {
		m.undetectedRoom = m.undetected
	}
	m.arm()
}

func (m *medium) noteEnd(sender *port) {
	end := sender.tx.end
	if a := sender.delayedCopy; a != nil && m.sim.Now() < end-1 {
		a.ending.At(end - 1) // until then it would only make the list long
		return
	}
	place := sort.Search(len(m.onAir), func(i int) bool { return m.onAir[i].at > end })
	m.onAir = slices.Insert(m.onAir, place, ending{end, sender})
}

// layOut gives a sender's signal its row.
func (m *medium) layOut(sender *port) (err error) {
	tx, spans := &sender.tx, m.everyone
	if m.tiles != nil {
		tx.tile = m.tiles.of(m.links.sites[sender.index].Point)
		spans, tx.strength = m.tiles.zone(tx.tile), float64(tx.signal.Power)*m.links.perWatt
		m.tiles.radiate(tx.tile, tx.strength)
	}
	if tx.row, err = m.links.acquire(sender, spans); err != nil {
		return err
	}
	// With propagation delay, each arrival is checked as it comes.
	if !m.delayed {
		m.peaks += tx.row.coarsePeak()
		if m.peaks >= maxLevel>>coarseBits && !m.fits(tx.row) {
			return m.overflow()
		}
	}
	if m.tiles != nil {
		return m.checkReach(sender)
	}
	return nil
}

// fits reports whether a row can be added to the sums.
func (m *medium) fits(r *row) bool {
	levels := r.levels
	for _, s := range r.spans {
		from, to := s.padded()
		for i, sum := range m.sums[from:to] {
			if sum >= maxLevel-levels[i] {
				return false
			}
		}
		levels = levels[to-from:]
	}
	return true
}

func (m *medium) overflow() error {
	return fmt.Errorf("the signals on the air at %v add up to more than %v at one receiver, the most that the medium can hold; is the loss too low?",
		m.sim.Now(), m.links.power(maxLevel))
}

// step settles everything due at this instant before it tells any radio, since
// a radio may answer by transmitting.
func (m *medium) step() {
	now, n := m.sim.Now(), 0
	for ; n < len(m.onAir) && m.onAir[n].at == now; n++ {
		m.ended = append(m.ended, m.onAir[n].sender)
	}
	if n > 0 {
		m.end(now)
	}
	m.onAir = slices.Delete(m.onAir, 0, n)
	if m.tiles != nil {
		m.tellTiles(now)
	}
	// Only now, so that no sender senses a signal that ended with its own.
	for _, p := range m.ended {
		if p.delayedCopy == nil {
			p.Wake()
		}
	}
	for n = 0; n < len(m.undetected) && m.undetected[n].tx.start+m.delay == now; n++ {
		m.detect(m.undetected[n], now)
	}
	// The list slides along its array, and returns to the start when it is empty.
	m.undetected = m.undetected[n:]
	if len(m.undetected) == 0 {
		m.undetected = m.undetectedRoom[:0]
	}
	m.arm()
	m.report()
}

func (m *medium) report() {
	m.reportChanges()
	for _, p := range m.ended {
		if p.delayedCopy != nil {
			m.land(p.delayedCopy)
			continue
		}
		p.receiver.Sent()
		p.report()
	}
	m.changed, m.ended = m.changed[:0], m.ended[:0]
}

func (m *medium) arm() {
	next := engine.Never
	if len(m.onAir) > 0 {
		next = m.onAir[0].at
	}
	if len(m.undetected) > 0 {
		next = min(next, m.undetected[0].tx.start+m.delay)
	}
	if next != engine.Never && (!m.timer.Pending() || m.timer.When() != next) {
		m.timer.At(next)
	}
}

func (m *medium) detect(sender *port, now engine.Time) {
	tx := &sender.tx
	for _, p := range tx.madeLoud {
		if p.loud && p.loudSince == tx.start {
			p.carrier = true
			p.noteChange()
		}
	}
	hits := m.sweep(dominantPass, tx.row, m.lockLevels)
	for i, h := range hits {
		if p := m.portOf(hits, i); p.tryLock(sender, h.level, now) {
			tx.locked = append(tx.locked, p)
		}
	}
	if m.likeNS3 {
		m.restoreCarriers(tx, now)
		m.watchHeader(sender)
	}
}

// end takes the ended signals off the air. Their receptions finish first, which
// spares following them through the ends of the others.
func (m *medium) end(now engine.Time) {
	for _, sender := range m.ended {
		for i, p := range sender.tx.locked {
			m.prefetchFrom(sender.tx.locked, i+lookAhead)
			if p.rx.sender == sender {
				p.finishReception(now)
			}
		}
	}
	for _, sender := range m.ended {
		tx := &sender.tx
		hits := m.sweep(subtractPass, tx.row, m.floors)
		for i, h := range hits {
			p := m.portOf(hits, i)
			if p.loud && m.sums[h.index] < p.sensing {
				if p.carrier {
					p.noteChange()
				}
				p.loud, p.carrier = false, false
			}
			p.follow(now)
		}
		if m.tiles != nil {
			m.tiles.radiate(tx.tile, -tx.strength)
		}
		if !m.delayed {
			m.peaks -= tx.row.coarsePeak()
			m.links.release(sender)
		}
	}
}
