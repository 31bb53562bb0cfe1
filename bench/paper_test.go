package main

import (
	"testing"

	"github.com/airtime/airtime/scenarios"
	"github.com/airtime/airtime/scripting"
)

// BenchmarkPaper is for profiling; "bench paper" gives the figures.
func BenchmarkPaper(b *testing.B) {
	s, err := scenarios.Load("paper")
	if err != nil {
		b.Fatal(err)
	}
	for _, c := range paperCases() {
		b.Run(c["scheme"]+"/mobile="+c["mobile"], func(b *testing.B) {
			for b.Loop() {
				if _, err := s.Run(b.Context(), scripting.Options{Seed: 1, Set: c}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
