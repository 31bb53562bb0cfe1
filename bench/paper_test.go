package main

import (
	"testing"

	"github.com/airtime/airtime/scenarios"
	"github.com/airtime/airtime/scripting"
)

// BenchmarkPaper is for profiling; "bench speed" gives the figures.
func BenchmarkPaper(b *testing.B) {
	s, err := scenarios.Load("paper")
	if err != nil {
		b.Fatal(err)
	}
	for _, scheme := range paperSchemes {
		for _, mobile := range []string{"false", "true"} {
			b.Run(scheme+"/mobile="+mobile, func(b *testing.B) {
				for b.Loop() {
					if _, err := s.Run(b.Context(), scripting.Options{Seed: 1, Set: flags{"scheme": scheme, "mobile": mobile}}); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
