package contention

import (
	"math/bits"

	"github.com/airtime/airtime/engine"
)

// Group is 64 stations, among which the bits of a word choose.
type Group [64]*Station

// Batch updates the stations that one instant concerns. The grants that it makes due
// share one timer.
type Batch struct {
	sim   *engine.Sim
	open  *cohort
	spare []*cohort
}

// NewBatch returns a batch, which can be used again after each Close.
func NewBatch(sim *engine.Sim) *Batch {
	b := &Batch{sim: sim}
	b.open = b.newCohort()
	return b
}

// Update is what has happened to some stations of a group.
type Update struct {
	// Intact and Corrupt have just overheard a frame.
	Intact, Corrupt uint64
	// Reserve is how long that frame reserves the medium. It is no RTS.
	Reserve engine.Time
	// Busy and Idle sense the medium so, whether or not they did before.
	Busy, Idle uint64
}

// Apply does for each station what its MAC would. Their grants get turns in the order of
// their bits.
func (b *Batch) Apply(g *Group, u *Update) {
	now, turns := b.sim.Now(), b.sim.ReserveTurns(len(g))
	for set := u.Corrupt; set != 0; set &= set - 1 {
		g[lowest(set)].CorruptFrame()
	}
	for set, until := u.Intact, now+u.Reserve; set != 0; set &= set - 1 {
		s := g[lowest(set)]
		s.GoodFrame()
		if u.Reserve <= 0 {
			continue
		}
		if s.heardRTS {
			s.navOthers = max(s.navOthers, until)
		}
		if s.busy {
			s.nav = max(s.nav, until)
		} else if until > s.nav {
			s.freeze(now)
			s.nav = until
			if s.wanted {
				b.open.add(s, max(now, s.backoffEnd()), turns+engine.Turn(lowest(set)))
			}
		}
	}
	for set := u.Busy; set != 0; set &= set - 1 {
		s := g[lowest(set)]
		if s.backingOff && !s.busy && !s.timerSet {
			s.turn = 0
			s.countOff(now)
		} else {
			s.freeze(now)
		}
		s.busy = true
	}
	for set := u.Idle; set != 0; set &= set - 1 {
		if s := g[lowest(set)]; s.busy {
			s.turnIdle(now)
			if s.wanted {
				b.open.add(s, s.backoffEnd(), turns+engine.Turn(lowest(set)))
			}
		}
	}
}

func lowest(set uint64) int { return bits.TrailingZeros64(set) & 63 }

// Close sets the timer for the grants that have become due.
func (b *Batch) Close() {
	switch c := b.open; len(c.grants) {
	case 0:
	case 1: // a timer of its own can be stopped, and need not fire in vain
		if g := c.grants[0]; g.stands() {
			g.station.turn, g.station.timerSet = 0, true
			g.station.timer.AtTurn(g.at, g.turn)
		}
		c.grants = c.grants[:0]
	default:
		c.arm()
		b.open = b.newCohort()
	}
}

func (b *Batch) newCohort() *cohort {
	if n := len(b.spare); n > 0 {
		c := b.spare[n-1]
		b.spare = b.spare[:n-1]
		return c
	}
	c := &cohort{batch: b}
	c.timer = *b.sim.NewTimer(c.fire)
	return c
}
