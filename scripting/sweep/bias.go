package sweep

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// biases names the metrics whose means leave out runs in which they are undefined. Those
// that the sweep shows come first, and the first few get a line each.
func (s *Status) biases() (doubts []string) {
	const detailed = 4
	var others []string
	for _, metric := range distinct(s.Manifest.Sweep.Show, s.Metrics) {
		var first string
		points := 0
		for _, p := range s.Points {
			if undefined, runs := p.Undefined(metric), len(p.Runs)-p.Failed(); undefined > 0 && undefined < runs {
				points++
				first = cmp.Or(first, strings.TrimSuffix(fmt.Sprintf("%d of %d runs at %s", undefined, runs, p), " at "))
			}
		}
		switch {
		case points == 0 && s.Has(metric) && !slices.Contains(s.Metrics, metric) && s.Done > s.Failed:
			doubts = append(doubts, "no run gave "+metric+" a value"+remedy(metric))
		case points == 0:
		case len(doubts) >= detailed:
			others = append(others, metric)
		default:
			if points > 1 {
				first += fmt.Sprintf(" (and in some runs at %d of the other points)", points-1)
			}
			doubts = append(doubts, fmt.Sprintf("the mean of %s is biased: it is undefined in %s, and covers only the rest%s", metric, first, remedy(metric)))
		}
	}
	if others != nil {
		doubts = append(doubts, "for the same reason, some means of these are biased: "+strings.Join(others, ", "))
	}
	return doubts
}

func remedy(metric string) string {
	if which := strings.TrimSuffix(strings.TrimPrefix(metric, "lifetime_"), "_s"); slices.Contains([]string{"first", "half", "last"}, which) && which != metric {
		return fmt.Sprintf("; give sim.run a longer duration, with stop_at_death = %q", which)
	}
	return ""
}
