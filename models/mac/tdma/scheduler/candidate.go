package scheduler

import (
	"iter"
	"math"
	"math/bits"
)

// candidate is a link that asks for slots. Its Demand counts down.
type candidate struct {
	Link
	index int
	// open counts the slots in which it fits, and openSlots has a bit for each. Only
	// those have a score.
	open      int
	openSlots []uint64
	scores    []float64
	// None of its scores is above best. If exact, one of them equals it.
	best  float64
	exact bool
}

// slots visits the slots in which it fits, in order.
func (c *candidate) slots() iter.Seq[int] {
	return func(yield func(int) bool) {
		for i, word := range c.openSlots {
			for ; word != 0; word &= word - 1 {
				if !yield(64*i + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}

func (c *candidate) setScore(slot int, score float64) {
	c.scores[slot] = score
	if score >= c.best {
		c.best, c.exact = score, true
	}
}

// findBest makes best exact. It compares bits, which order scores as their values do and
// need no branch.
func (c *candidate) findBest() {
	var highest uint64
	for t := range c.slots() {
		highest = max(highest, math.Float64bits(c.scores[t]))
	}
	c.best, c.exact = math.Float64frombits(highest), true
}

func (c *candidate) sharesNode(members []member) bool {
	for k := range members {
		if m := &members[k]; m.from == c.From || m.from == c.To || m.to == c.From || m.to == c.To {
			return true
		}
	}
	return false
}
