package scheduler

import (
	"errors"

	"github.com/airtime/airtime/engine"
)

// Greedy is the paper's scheduler. Each step takes the link and slot that leave the
// least room unused (C4-23). Every empty slot scores 0, so ties are common: each
// pair of link and slot has a random lot, new for each problem, and the highest wins.
type Greedy struct{}

var errNoStream = errors.New("the scheduler needs a random stream")

// New implements Model.
func (Greedy) New(random *engine.Stream) (Scheduler, error) {
	if random == nil {
		return nil, errNoStream
	}
	return &greedy{random: random}, nil
}

type greedy struct {
	rounds
	random *engine.Stream
	// draw keys the lots of the current problem.
	draw uint64
}

func (g *greedy) Schedule(p *Problem) ([]Transmission, error) {
	g.draw = g.random.Uint64()
	return g.schedule(p, g.choose)
}

func (g *greedy) choose() (turn, slot int) {
	var leader *candidate
	for k, i := range g.waiting {
		c := &g.candidates[i]
		if c.favourite == unknown {
			g.findFavourite(c, g.row(i))
		}
		if leader == nil || c.best > leader.best ||
			c.best == leader.best && g.lot(c, c.favourite) > g.lot(leader, leader.favourite) {
			turn, leader = k, c
		}
	}
	return turn, leader.favourite
}

func (g *greedy) findFavourite(c *candidate, scores []float64) {
	best, favourite := 0.0, unknown
	lot := 0.0 // the favourite's, or 0 until a tie calls for it
	for t, score := range scores {
		switch {
		case score < best:
		case score > best || favourite == unknown:
			best, favourite, lot = score, t, 0
		default:
			if lot == 0 {
				lot = g.lot(c, favourite)
			}
			if rival := g.lot(c, t); rival > lot {
				favourite, lot = t, rival
			}
		}
	}
	c.best, c.favourite = best, favourite
}

// lot is keyed, so that it does not matter which ties are looked at, or when.
func (g *greedy) lot(c *candidate, slot int) float64 {
	return g.random.Keyed(g.draw, uint64(c.index*g.problem.Slots+slot))
}
