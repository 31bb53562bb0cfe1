package scheduler

import "github.com/airtime/airtime/models/units"

// tinyPower stands for no interference at all, since a target must be above 0.
const tinyPower units.Power = 1e-100

// FillTargets gives each added transmission whose Target is 0 the noise and
// interference that it will meet in its slot, so that a rate taken from the target
// is the highest that arrives. Links and slots must be in range.
func (p *Problem) FillTargets(added []Transmission) {
	slots := make([][]Transmission, p.Slots)
	for _, list := range [...][]Transmission{p.Fixed, added} {
		for _, x := range list {
			slots[x.Slot] = append(slots[x.Slot], x)
		}
	}
	for i, x := range added {
		if x.Target == 0 {
			added[i].Target = p.interferenceAt(x.Link, slots[x.Slot])
		}
	}
}

// interferenceAt returns a link's floor, plus the signals of the other links of a slot.
func (p *Problem) interferenceAt(link int, senders []Transmission) units.Power {
	sum := p.Links[link].Floor
	for _, x := range senders {
		if x.Link != link {
			sum += p.arriving(x, link)
		}
	}
	return max(sum, tinyPower)
}

func appendSlot(list, from []Transmission, slot int) []Transmission {
	for _, x := range from {
		if x.Slot == slot {
			list = append(list, x)
		}
	}
	return list
}
