package results

import (
	"testing"

	"github.com/airtime/airtime/traces/internal/layout"
)

func TestARepeatCountsOnceThoughTheDesignHasBothSpellings(t *testing.T) {
	reader := NewSweepReader(layout.Manifest{Sweep: &layout.Design{
		Params: []layout.Param{{Name: "load", Type: "text"}}, Varied: []string{"load"}, Points: [][]string{{"1Mbps"}, {"1000kbps"}}, Runs: 1, MaxRuns: 1,
	}})
	for _, load := range []string{"1Mbps", "1000kbps"} {
		for _, p := range reader.sweep.Points {
			p.Runs = append(p.Runs, Replication{ID: load, Seed: 1})
		}
	}
	if repeats := reader.Finish().Repeats; repeats != 1 {
		t.Error(repeats)
	}
}
