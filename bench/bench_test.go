package main

import (
	"errors"
	"strconv"
	"testing"
)

// BenchmarkRaces runs Airtime's side of each race for a few simulated seconds,
// for profiling.
func BenchmarkRaces(b *testing.B) {
	for _, r := range speedCases {
		b.Run(r.name, func(b *testing.B) {
			set := r.window.with(r.ours).with(flags{"time": strconv.FormatFloat(r.long/5, 'g', -1, 64)})
			for b.Loop() {
				if _, err := simulate(b.Context(), "ns3/"+r.program, set, 1, nil); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func BenchmarkHold(b *testing.B) {
	for _, population := range []int{1e3, 1e4, 1e5, 1e6} {
		b.Run(strconv.Itoa(population), func(b *testing.B) {
			h := newHold(population)
			err := h.run(b.Context(), population)
			b.ResetTimer()
			if err := errors.Join(err, h.run(b.Context(), b.N)); err != nil {
				b.Fatal(err)
			}
		})
	}
}

func BenchmarkScale(b *testing.B) {
	for _, nodes := range []string{"1000", "10000"} {
		for _, tdma := range []string{"false", "true"} {
			b.Run("nodes="+nodes+"/tdma="+tdma, func(b *testing.B) {
				for b.Loop() {
					set := flags{"nodes": nodes, "tdma": tdma, "near_radius": "100", "warmup": "0", "time": "0.4"}
					if _, err := simulate(b.Context(), "scale/field", set, 1, nil); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
