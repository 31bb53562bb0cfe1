package network

import (
	"errors"
	"math"
	"slices"

	"github.com/airtime/airtime/engine"
)

// deaths follows the nodes that run out, for a run that ends with one of them.
type deaths struct {
	count int
	// awaited is the count at which the run ends, or 0.
	awaited int
}

// deathTimes has, for each node with a battery, when it first ran out, in order.
func (n *Network) deathTimes() (times []engine.Time) {
	for _, m := range n.members {
		if m.Battery != nil {
			times = append(times, m.depletedAt)
		}
	}
	slices.Sort(times)
	return times
}

func (n *Network) stopAtDeath(which *string) error {
	if which == nil {
		return nil
	}
	nodes := len(n.deathTimes())
	if nodes == 0 {
		return errors.New("stop_at_death needs nodes with a battery")
	}
	n.deaths.awaited = map[string]int{"first": 1, "half": (nodes + 1) / 2, "last": nodes}[*which]
	n.stopIfDead()
	return nil
}

func (n *Network) countDeath() {
	n.deaths.count++
	n.stopIfDead()
}

// stopIfDead lets the instant end, so that nodes that run out together all count.
func (n *Network) stopIfDead() {
	if d := n.deaths; d.awaited > 0 && d.count >= d.awaited {
		n.sim.After(0, n.sim.Stop)
	}
}

func (n *Network) warnOfSurvivors() {
	if d := n.deaths; d.count < d.awaited {
		n.sim.Warn("stop_at_death", "the run ended before the death that stop_at_death waits for, so that lifetime is undefined; raise duration")
	}
}

// lifetimeMetrics are those of a network with batteries. Their times count from the
// start of the run.
func (n *Network) lifetimeMetrics() []Metric {
	if !n.batteries {
		return nil
	}
	times := n.deathTimes()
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
