package channel

import (
	"iter"
	"math"
	"slices"

	"github.com/airtime/airtime/models/units"
)

// The passes go over a run of groups with a signal's levels, whose number is a multiple
// of lane. Each marks the antennas that need a closer look, and none beyond the levels. A
// processor may have faster versions, which give the same bits.

const lane = 16

type pass func(groups []group, levels []level, sum int)

// passes is one version of the three.
type passes struct{ add, subtract, dominant pass }

var portable = passes{addPortable, subtractPortable, dominantPortable}

// fastest are the passes that the medium uses.
var fastest = available()[0]

// addPortable adds a signal to the sums. It marks those that reach their sensing
// threshold, and in the second word those that reach their ceiling.
func addPortable(groups []group, levels []level, sum int) {
	for k := range groups {
		g, sums := &groups[k], &groups[k].sums[sum]
		var loud, high uint64
		for i, x := range slices.Backward(levelsOf(levels, k)) {
			i %= groupSize
			x += sums[i]
			sums[i], loud, high = x, loud<<1|bit(x >= g.sensing[i]), high<<1|bit(x >= g.ceiling[i])
		}
		g.marks = [2]uint64{loud, high}
	}
}

// subtractPortable takes a signal out of the sums, and marks those that are below their
// sensing threshold.
func subtractPortable(groups []group, levels []level, sum int) {
	for k := range groups {
		g, sums := &groups[k], &groups[k].sums[sum]
		var low uint64
		for i, x := range slices.Backward(levelsOf(levels, k)) {
			i %= groupSize
			sums[i] -= x
			low = low<<1 | bit(sums[i] < g.sensing[i])
		}
		g.marks = [2]uint64{low}
	}
}

// dominantPortable marks where a signal reaches the sensitivity and has the share of
// the sum that a lock requires.
func dominantPortable(groups []group, levels []level, sum int) {
	for k := range groups {
		g, sums := &groups[k], &groups[k].sums[sum]
		var strong uint64
		for i, x := range slices.Backward(levelsOf(levels, k)) {
			i %= groupSize
			strong = strong<<1 | bit(x >= max(g.sensitivity[i], sums[i]>>1+sums[i]>>(g.shifts[0]%64)+sums[i]>>(g.shifts[1]%64)))
		}
		g.marks = [2]uint64{strong}
	}
}

// shiftsFor returns the shifts that come closest, from below, to the share of the sum that
// a signal has at an SINR of at least 1.
func shiftsFor(sinr units.Ratio) [2]uint64 {
	shifts := [2]uint64{63, 63}
	rest := (1-1e-9)*float64(sinr/(1+sinr)) - 0.5
	for i := range shifts {
		for shift := 2; shift < 16; shift++ {
			if part := math.Ldexp(1, -shift); part <= rest {
				shifts[i], rest = uint64(shift), rest-part
				break
			}
		}
	}
	return shifts
}

// levelsOf returns the levels for the kth group of a run.
func levelsOf(levels []level, k int) []level {
	return levels[k*groupSize : min((k+1)*groupSize, len(levels))]
}

// groupLevels is levelsOf for a whole group. Rows have the capacity for it.
func groupLevels(levels []level, k int) *[groupSize]level {
	return (*[groupSize]level)(levels[k*groupSize : (k+1)*groupSize])
}

// bit compiles to an instruction without a branch, which matters because marks are
// unpredictable.
func bit(set bool) uint64 {
	if set {
		return 1
	}
	return 0
}

// cover yields the run of groups for each span of a row, with its levels.
func (m *medium) cover(r *row) iter.Seq2[[]group, []level] {
	return func(yield func([]group, []level) bool) {
		levels := r.levels
		for _, s := range r.spans {
			from, to := s.padded()
			if !yield(m.groups[from/groupSize:(to+groupSize-1)/groupSize], levels[:to-from]) {
				return
			}
			levels = levels[to-from:]
		}
	}
}
