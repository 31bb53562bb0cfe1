package mobility

import (
	"cmp"
	"slices"

	"github.com/airtime/airtime/engine"
)

// timestep is one of those that a SUMO file has.
type timestep struct {
	time      engine.Time
	line      int
	nodeCount int  // nodes
	spanned   bool // some of them are in the next timestep too
	skipping  bool // empty timesteps after it were left out
}

// timeline is a file's timesteps, in order once it has been sorted.
type timeline []timestep

// sorted also joins the timesteps of one time, which a table may scatter.
func (t timeline) sorted() timeline {
	slices.SortStableFunc(t, func(a, b timestep) int { return cmp.Compare(a.time, b.time) })
	return slices.CompactFunc(t, func(a, b timestep) bool { return a.time == b.time })
}

// find returns the index of a time, which is usually the one expected.
func (t timeline) find(time engine.Time, expected int) int {
	if expected < len(t) && t[expected].time == time {
		return expected
	}
	i, _ := slices.BinarySearchFunc(t, time, func(s timestep, time engine.Time) int { return cmp.Compare(s.time, time) })
	return i
}

func (t timeline) gapAfter(i int) engine.Time { return t[i+1].time - t[i].time }

func (t timeline) hasEmpty() bool {
	return slices.ContainsFunc(t, func(s timestep) bool { return s.nodeCount == 0 })
}

// sampling is how regular a timeline is.
type sampling struct {
	step     engine.Time // the shortest gap, or engine.Never
	followed bool        // some node is seen on both sides of such a gap
	onGrid   bool        // every gap is a multiple of it
	steady   bool        // and four in five are just that
}

func (t timeline) sampling() sampling {
	p := sampling{step: engine.Never, onGrid: true}
	for i := range len(t) - 1 {
		p.step = min(p.step, t.gapAfter(i))
	}
	usual := 0
	for i := range len(t) - 1 {
		if t.gapAfter(i) == p.step {
			usual, p.followed = usual+1, p.followed || t[i].spanned
		}
		p.onGrid = p.onGrid && t.gapAfter(i)%p.step == 0
	}
	p.steady = p.onGrid && 5*usual >= 4*(len(t)-1)
	return p
}

// markSkips finds where --fcd-output.skip-empty has left timesteps out, which only XML
// declares. Elsewhere the sign is a long gap that no node is seen across. One that a
// node is seen across may as well be uneven sampling: it counts only if acrossToo, and
// the first such is otherwise returned, or -1.
func (t timeline) markSkips(p sampling, declared, acrossToo bool) (found bool, doubtful int) {
	doubtful = -1
	likely := p.steady || p.onGrid && !t.hasEmpty()
	for i := range len(t) - 1 {
		switch s := &t[i]; {
		case t.gapAfter(i) < p.step+p.step/2:
		case declared, likely && !s.spanned, p.steady && acrossToo:
			s.skipping, found = true, true
		case p.steady && doubtful < 0:
			doubtful = i
		}
	}
	return found, doubtful
}
