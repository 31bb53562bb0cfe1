package channel

import (
	"errors"
	"fmt"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/channel/loss"
	"github.com/airtime/airtime/models/units"
)

// What a medium with a near radius does besides.

// tiledInterval is how often moving antennas are sorted into tiles, unless a
// position_interval is set.
const tiledInterval = 100 * engine.Millisecond

func (m *medium) useTiles(radius units.Length) error {
	if loss.ByLink(m.links.propagation) {
		return errors.New("near_radius needs a loss that depends on distance alone, and this one differs from link to link")
	}
	if m.links.interval == 0 {
		m.links.interval = tiledInterval
	}
	m.tiles, m.byNode = &tiles{size: float64(radius) / reach}, map[int]*port{}
	for _, p := range m.ports {
		m.byNode[p.node] = p
	}
	m.links.locate(m.sim.Now())
	var timer *engine.Timer
	timer = m.sim.NewEarlyTimer(func() {
		if m.links.locate(m.sim.Now()) {
			if err := m.rearrange(); err != nil {
				m.sim.Fail(err)
				return
			}
			m.report()
		}
		timer.At(max(m.links.validUntil, m.sim.Now()+m.links.interval))
	})
	timer.At(m.links.validUntil)
	return m.rearrange()
}

// rearrange sorts the antennas into tiles. The signals on the air are laid out
// anew, each keeping its level at the ports that are locked on to it.
func (m *medium) rearrange() error {
	l, now := m.links, m.sim.Now()
	order, err := m.tiles.arrange(l.sites, l.propagation)
	if err != nil {
		return err
	}
	m.ports, l.paths, l.sites = permute(m.ports, order), permute(l.paths, order), permute(l.sites, order)
	for _, bounds := range [][]level{m.floors, m.ceilings, m.lockLevels} {
		copy(bounds, permute(bounds, order))
	}
	for i, p := range m.ports {
		p.index = int32(i)
	}
	l.layout++

	clear(m.sums)
	m.peaks = 0
	for _, e := range m.onAir {
		tx := &e.sender.tx
		l.release(e.sender)
		if err := m.layOut(e.sender); err != nil {
			return err
		}
		tx.row.power = 0
		for _, p := range tx.locked {
			if i := tx.row.place(p.index); p.rx.sender == e.sender && i >= 0 {
				tx.row.levels[i] = p.rx.level
			} else if p.rx.sender == e.sender {
				p.rx.lost, p.rx.atRisk = true, false // it has left the zone
			}
		}
		m.sweep(addPass, tx.row, m.ceilings)
	}
	m.tellTiles(now)
	for _, p := range m.ports {
		if p.listening {
			p.catchUp(now)
		}
	}
	return nil
}

func permute[T any](items []T, order []int32) []T {
	sorted := make([]T, len(order))
	for i, from := range order {
		sorted[i] = items[from]
	}
	return sorted
}

// tellTiles passes on the far signals to the antennas of the tiles where they have
// changed enough. It is called when a signal is detected or ends, so that many that
// start or end together cost no more than one.
func (m *medium) tellTiles(now engine.Time) {
	t, hits := m.tiles, m.hits[:0]
	for _, tile := range t.drifted() {
		if t.far[tile] >= float64(maxLevel) {
			m.sim.Fail(m.overflow())
			break
		}
		change, from := t.tell(tile), t.starts[tile]
		sums := m.sums[from:t.starts[tile+1]]
		floors, ceilings := m.floors[from:][:len(sums)], m.ceilings[from:][:len(sums)]
		for i := range sums {
			sums[i] += change
			if sums[i] >= ceilings[i] || sums[i] < floors[i] {
				hits = append(hits, hit{index: int32(from + i)})
			}
		}
	}
	for i := range hits {
		m.portOf(hits, i).catchUp(now)
	}
	m.hits = hits
}

// catchUp follows a change of the sum that needs no sensing delay.
func (p *port) catchUp(now engine.Time) {
	if loud := p.medium.sums[p.index] >= p.sensing; loud != p.loud {
		p.loud, p.carrier = loud, loud
		p.noteChange()
	}
	p.follow(now)
}

// checkReach refuses a signal that its addressee could decode but for the tiles.
func (m *medium) checkReach(sender *port) error {
	s := sender.tx.signal
	to := m.byNode[s.To]
	if to == nil || sender.tx.row.place(to.index) >= 0 {
		return nil
	}
	from, gain := m.links.sites[sender.index], []units.Ratio{1}
	m.links.propagation.Attenuate(from, m.links.sites[to.index:][:1], gain)
	if fading := m.links.fading; fading != nil {
		fading.Fade(from, sender.tx.serial, m.links.sites[to.index:][:1], gain)
	}
	if arrives := m.links.threshold(s.Power.Times(gain[0])); arrives >= to.sensitivity && float64(arrives) >= to.detection*to.noise && to.waveform == sender.waveform {
		return fmt.Errorf("node %d sends to node %d over %.0f m, which is beyond the channel's near_radius, where nothing is decoded; raise it",
			sender.node, to.node, from.Distance(m.links.sites[to.index].Point))
	}
	return nil
}
