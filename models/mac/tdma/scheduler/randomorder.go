package scheduler

import "github.com/airtime/airtime/engine"

// RandomOrder keeps the rounds and the constraints of Greedy, but each step draws
// uniformly from the pairs of link and slot that fit.
type RandomOrder struct{}

// New implements Model.
func (RandomOrder) New(random *engine.Stream) (Scheduler, error) {
	if random == nil {
		return nil, errNoStream
	}
	return &randomOrder{rounds: new(rounds), random: random}, nil
}

type randomOrder struct {
	*rounds
	random *engine.Stream
}

func (r *randomOrder) Schedule(p *Problem) ([]Transmission, error) { return r.schedule(p, r.choose) }

// Sibling returns another like it that works in the same memory.
func (r *randomOrder) Sibling(random *engine.Stream) Scheduler { return &randomOrder{r.rounds, random} }

func (r *randomOrder) choose() (turn, slot int) {
	pairs := 0
	for _, i := range r.waiting {
		pairs += r.candidates[i].open
	}
	skip := r.random.IntN(pairs)
	for ; skip >= r.candidates[r.waiting[turn]].open; turn++ {
		skip -= r.candidates[r.waiting[turn]].open
	}
	for slot = range r.candidates[r.waiting[turn]].slots() {
		if skip == 0 {
			break
		}
		skip--
	}
	return turn, slot
}
