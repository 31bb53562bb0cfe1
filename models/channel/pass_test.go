package channel

import (
	"slices"
	"testing"

	"github.com/airtime/airtime/engine"
)

// The passes that this processor uses, and the portable ones, must both do what a
// loop over single antennas does. Small levels make ties common.
func TestPassesGiveTheSameBits(t *testing.T) {
	type pass = func(sums, levels, bounds []level, hits []uint64)
	rng := engine.NewStream(1, "test", "passes")
	for name, c := range map[string]struct {
		passes []pass
		plain  func(sum, signal, bound level) (level, bool)
	}{
		"add":      {[]pass{addPass, addPortable}, func(s, l, b level) (level, bool) { return s + l, s+l >= b }},
		"subtract": {[]pass{subtractPass, subtractPortable}, func(s, l, b level) (level, bool) { return s - l, s-l < b }},
		"dominant": {[]pass{dominantPass, dominantPortable}, func(s, l, b level) (level, bool) { return s, l >= b && l >= s/2 }},
	} {
		for trial := range 300 {
			n, top := lane*(trial%14), []level{5, 1 << 33, maxLevel / 2}[trial%3]
			sums, levels, bounds, after := make([]level, n), make([]level, n), make([]level, n), make([]level, n)
			want := make([]uint64, (n+63)/64)
			for i := range n {
				sums[i], levels[i], bounds[i] = rng.Int64N(top), rng.Int64N(top), []level{rng.Int64N(top), unreached}[rng.IntN(8)/7]
				var marked bool
				after[i], marked = c.plain(sums[i], levels[i], bounds[i])
				if marked {
					want[i/64] |= 1 << (i % 64)
				}
			}
			for which, run := range c.passes {
				got, hits := slices.Clone(sums), slices.Repeat([]uint64{^uint64(0)}, len(want))
				run(got, levels, bounds, hits)
				if !slices.Equal(got, after) || !slices.Equal(hits, want) {
					t.Fatalf("%s, version %d, over %d: marked %x, want %x", name, which, n, hits, want)
				}
			}
		}
	}
}

func BenchmarkAddAndSubtractAt400(b *testing.B) {
	sums, levels, bounds, hits := make([]level, 400), make([]level, 400), make([]level, 400), make([]uint64, 7)
	for name, passes := range map[string][2]func(sums, levels, bounds []level, hits []uint64){
		"chosen": {addPass, subtractPass}, "portable": {addPortable, subtractPortable},
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				passes[0](sums, levels, bounds, hits)
				passes[1](sums, levels, bounds, hits)
			}
		})
	}
}
