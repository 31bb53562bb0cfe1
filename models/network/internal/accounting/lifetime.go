package accounting

import (
	"math"
	"slices"

	"github.com/airtime/airtime/engine"
)

// lifetimeMetrics are those of a network with batteries. Their times count from the
// start of the run.
func (b *Books) lifetimeMetrics() []Metric {
	var times []engine.Time // at which each battery first ran out
	for _, m := range b.network.Members() {
		if m.Battery != nil {
			times = append(times, m.Switch.DepletedAt())
		}
	}
	if times == nil {
		return nil
	}
	slices.Sort(times)
	out, _ := slices.BinarySearch(times, engine.Never)
	when := func(count int) float64 {
		if count == 0 || count > out {
			return math.NaN()
		}
		return times[count-1].Seconds()
	}
	return []Metric{
		{Name: "nodes_depleted", Value: float64(out)}, {Name: "lifetime_first_s", Value: when(1)},
		{Name: "lifetime_half_s", Value: when((len(times) + 1) / 2)}, {Name: "lifetime_last_s", Value: when(len(times))},
	}
}
