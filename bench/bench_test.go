package main

import (
	"maps"
	"strconv"
	"testing"
)

// BenchmarkRaces runs Airtime's side of each race for a few simulated seconds,
// for profiling.
func BenchmarkRaces(b *testing.B) {
	for _, r := range races {
		b.Run(r.name, func(b *testing.B) {
			set := maps.Clone(r.ours)
			set["time"] = strconv.FormatFloat(set.number("time")/5, 'g', -1, 64)
			for b.Loop() {
				if _, err := simulate(b.Context(), "ns3/"+r.program, set, 1, nil); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
