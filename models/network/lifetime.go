package network

import "errors"

// deaths follows the nodes that run out, for a run that ends with one of them.
type deaths struct {
	batteries, count int
	// awaited is the count at which the run ends, or 0.
	awaited int
}

func (n *Network) stopAtDeath(which *string) error {
	if which == nil {
		return nil
	}
	nodes := n.deaths.batteries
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
