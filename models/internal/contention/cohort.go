package contention

import (
	"math"

	"github.com/airtime/airtime/engine"
)

// cohort is the grants that became due at one instant. Nearly all of them lapse, when the
// first is taken up and the medium turns busy again.
type cohort struct {
	batch  *Batch
	timer  engine.Timer
	grants []grant
	first  int // for which the timer is set
}

type grant struct {
	station *Station
	at      engine.Time
	turn    engine.Turn
}

func (g *grant) stands() bool { return g.station.turn == g.turn }

func (c *cohort) add(s *Station, at engine.Time, turn engine.Turn) {
	s.turn = turn
	c.grants = append(c.grants, grant{s, at, turn})
}

// arm sets the timer for the earliest grant, or recycles a cohort that has none.
func (c *cohort) arm() {
	if len(c.grants) == 0 {
		c.batch.spare = append(c.batch.spare, c)
		return
	}
	earliest := engine.Never
	for i := range c.grants {
		earliest = min(earliest, c.grants[i].at)
	}
	turn := engine.Turn(math.MaxUint64)
	for i := range c.grants {
		if g := &c.grants[i]; g.at == earliest && g.turn < turn {
			c.first, turn = i, g.turn
		}
	}
	c.timer.AtTurn(earliest, turn)
}

func (c *cohort) fire() {
	first := c.grants[c.first]
	granted := first.stands()
	if granted {
		first.station.turn = 0
	}
	// Without a branch, so that the stations are fetched from memory together.
	grants, standing := c.grants, 0
	for _, g := range grants {
		grants[standing] = g
		if g.stands() {
			standing++
		}
	}
	c.grants = grants[:standing]
	c.arm()
	if granted {
		first.station.grant()
	}
}
