package channel

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/units"
)

// Every version of the passes that this processor can run must do what a loop over single
// antennas does. Small levels make ties common.
func TestPassesGiveTheSameBits(t *testing.T) {
	rng := engine.NewStream(1, "test", "passes")
	for name, c := range map[string]struct {
		of    func(passes) pass
		plain func(g *group, i int, sum *level, x level) [2]bool
	}{
		"add": {func(p passes) pass { return p.add }, func(g *group, i int, sum *level, x level) [2]bool {
			*sum += x
			return [2]bool{*sum >= g.sensing[i], *sum >= g.ceiling[i]}
		}},
		"subtract": {func(p passes) pass { return p.subtract }, func(g *group, i int, sum *level, x level) [2]bool {
			*sum -= x
			return [2]bool{*sum < g.sensing[i]}
		}},
		"dominant": {func(p passes) pass { return p.dominant }, func(g *group, i int, sum *level, x level) [2]bool {
			return [2]bool{x >= g.sensitivity[i] && x >= *sum/2+*sum>>g.shifts[0]+*sum>>g.shifts[1]}
		}},
	} {
		for trial := range 300 {
			levels, top, kind := make([]level, lane*(trial%14)), []level{5, 1 << 33, maxLevel / 2}[trial%3], rng.IntN(sumKinds)
			before := newGroups(len(levels), shiftsFor(units.DB(float64(trial%11))))
			for i := range len(before) * groupSize {
				g, i := &before[i/groupSize], i%groupSize
				g.sums[kind][i], g.sensing[i], g.sensitivity[i] = rng.Int64N(top), rng.Int64N(top), rng.Int64N(top)
				g.ceiling[i] = []level{rng.Int64N(top), unreached}[rng.IntN(8)/7]
			}
			want := slices.Clone(before)
			for index := range levels {
				g, i := &want[index/groupSize], index%groupSize
				levels[index], before[index/groupSize].marks = rng.Int64N(top), [2]uint64{rng.Uint64(), rng.Uint64()}
				for word, marked := range c.plain(g, i, &g.sums[kind][i], levels[index]) {
					setBits(&g.marks[word], 1<<i, marked)
				}
			}
			for which, version := range available() {
				got := slices.Clone(before)
				c.of(version)(got, levels, kind)
				if !slices.Equal(got, want) {
					t.Fatalf("%s, version %d, is wrong over %d antennas", name, which, len(levels))
				}
			}
		}
	}
}

func TestShiftsAskNoMoreThanALockDoes(t *testing.T) {
	for db := 0.0; db < 50; db += 0.01 {
		sinr := units.DB(db)
		shifts, exact := shiftsFor(sinr), float64(sinr/(1+sinr))
		if share := 0.5 + math.Ldexp(1, -int(shifts[0])) + math.Ldexp(1, -int(shifts[1])); share > exact || share < exact-0.13 {
			t.Fatalf("at %g dB the shifts %v ask for %g of the sum, and a lock for %g", db, shifts, share, exact)
		}
	}
}

func BenchmarkPassesAt400(b *testing.B) {
	groups, levels := newGroups(400, shiftsFor(1)), make([]level, 400)
	for which, version := range available() {
		b.Run(fmt.Sprint("version ", which), func(b *testing.B) {
			for b.Loop() {
				version.add(groups, levels, exactSum)
				version.dominant(groups, levels, exactSum)
				version.subtract(groups, levels, exactSum)
			}
		})
	}
}
