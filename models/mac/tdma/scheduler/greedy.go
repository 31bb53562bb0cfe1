package scheduler

import (
	"errors"

	"github.com/airtime/airtime/engine"
)

// Greedy is the paper's scheduler. Each step takes the link and slot that leave the
// least room unused (C4-23). Every empty slot scores 0, so ties are common: one of
// the tied links is drawn uniformly, and then one of its tied slots.
type Greedy struct{}

var errNoStream = errors.New("the scheduler needs a random stream")

// New implements Model.
func (Greedy) New(random *engine.Stream) (Scheduler, error) {
	if random == nil {
		return nil, errNoStream
	}
	return &greedy{rounds: new(rounds), random: random}, nil
}

type greedy struct {
	*rounds
	random *engine.Stream
	tied   []int
}

func (g *greedy) Schedule(p *Problem) ([]Transmission, error) { return g.schedule(p, g.choose) }

// Sibling returns another like it that works in the same memory.
func (g *greedy) Sibling(random *engine.Stream) Scheduler {
	return &greedy{rounds: g.rounds, random: random}
}

func (g *greedy) choose() (turn, slot int) {
	highest := float64(closed)
	for k, i := range g.waiting {
		c := &g.candidates[i]
		if !c.exact && c.best >= highest {
			c.findBest()
		}
		if c.best > highest {
			highest, g.tied = c.best, g.tied[:0]
		}
		if c.best == highest {
			g.tied = append(g.tied, k)
		}
	}
	turn, g.tied = g.breakTie(), g.tied[:0]
	c := &g.candidates[g.waiting[turn]]
	for t := range c.slots() {
		if c.scores[t] == highest {
			g.tied = append(g.tied, t)
		}
	}
	return turn, g.breakTie()
}

func (g *greedy) breakTie() int { return g.tied[g.random.IntN(len(g.tied))] }
