package contention

import "github.com/airtime/airtime/engine"

// cohort is grants that became due at one instant. Nearly all of them lapse, when the first
// is taken up and the medium turns busy again.
type cohort struct {
	batch *Batch
	timer engine.Timer
	parts []part // by turn
	size  int    // as it was filled
	first grant  // for which the timer is set
}

// fullCohort bounds what each grant costs in a large network, where the members of a cohort
// may be far apart and all get theirs.
const fullCohort = 64

// part is stations of one group. Each has a grant while it keeps the turn that its bit gives it.
type part struct {
	group   *Group
	members uint64
	turns   engine.Turn
}

type grant struct {
	station *Station
	at      engine.Time
	turn    engine.Turn
}

func (c *cohort) empty() { c.parts, c.size, c.first = c.parts[:0], 0, grant{at: engine.Never} }

func (c *cohort) fire() {
	s := c.first.station
	granted := s.turn == c.first.turn
	if granted {
		s.turn = 0
	}
	c.first.at = engine.Never
	for k := range c.parts {
		p := &c.parts[k]
		p.members &^= p.group.busy
		if p.members == 0 {
			continue
		}
		if due, i := p.earliest(); due < c.first.at {
			c.first = grant{p.group.Stations[i&63], due, p.turns + engine.Turn(i)}
		}
	}
	if c.first.at == engine.Never {
		c.empty()
		c.batch.spare = append(c.batch.spare, c)
	} else {
		c.timer.AtTurn(c.first.at, c.first.turn)
	}
	if granted {
		s.grant()
	}
}

// earliest forgets the grants that have lapsed, and returns the first of the rest.
func (p *part) earliest() (at engine.Time, first int) {
	g, members, turns := p.group, p.members, p.turns
	at = engine.Never
	for set := members; set != 0; set &= set - 1 {
		if i := lowest(set); g.Stations[i].turn != turns+engine.Turn(i) {
			members &^= set & -set
		} else if due := g.due[i]; due < at {
			at, first = due, i
		}
	}
	p.members = members
	return at, first
}
