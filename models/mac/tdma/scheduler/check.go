package scheduler

import (
	"fmt"
	"math"

	"github.com/airtime/airtime/models/units"
)

// Check refuses an answer that could not be carried out: a link or slot out of
// range, a power or target that is not finite and above 0, a power above MaxPower,
// more slots than a link's Demand, or a node in two transmissions of one slot, of
// which one may be fixed.
// Interference is not checked, since a scheduler may choose to risk it.
func (p *Problem) Check(added []Transmission) error {
	if err := p.checkFixed(); err != nil {
		return err
	}
	// Each slot's transmissions form a chain, numbered from 1 with the fixed ones
	// first. The array keeps a coordinator's problem off the heap.
	var array [2048]int32
	memory := resized(array[:0], len(p.Links)+p.Slots+1+len(p.Fixed)+len(added))
	granted, latest, earlier := memory, memory[len(p.Links):], memory[len(p.Links)+p.Slots:]
	chain := func(n, slot int) { earlier[n], latest[slot] = latest[slot], int32(n) }
	linkOf := func(n int) *Link {
		if n <= len(p.Fixed) {
			return &p.Links[p.Fixed[n-1].Link]
		}
		return &p.Links[added[n-1-len(p.Fixed)].Link]
	}
	for i, x := range p.Fixed {
		chain(1+i, x.Slot)
	}
	for i, x := range added {
		if !p.admits(x) {
			return p.refusal(x)
		}
		link := &p.Links[x.Link]
		if p.MaxPower > 0 && x.Power > p.MaxPower*(1+1e-9) {
			return fmt.Errorf("node %d is to send with %g W, and its radio has %g W", link.From, float64(x.Power), float64(p.MaxPower))
		}
		granted[x.Link]++
		if int(granted[x.Link]) > link.Demand {
			return fmt.Errorf("the link from node %d to node %d has more slots than its demand of %d", link.From, link.To, link.Demand)
		}
		for n := latest[x.Slot]; n != 0; n = earlier[n] {
			other := linkOf(int(n))
			for _, node := range [...]int{link.From, link.To} {
				if node == other.From || node == other.To {
					return fmt.Errorf("node %d is in two transmissions of slot %d", node, x.Slot)
				}
			}
		}
		chain(1+len(p.Fixed)+i, x.Slot)
	}
	return nil
}

// validate refuses a problem to which any answer would be meaningless.
func (p *Problem) validate() error {
	if n := len(p.Links); len(p.Gains) != n*n {
		return fmt.Errorf("%d links need %d gains, not %d", n, n*n, len(p.Gains))
	}
	if i := firstInvalid(p.Gains); i >= 0 {
		return fmt.Errorf("the gain from link %d to link %d is %g", i/len(p.Links), i%len(p.Links), float64(p.Gains[i]))
	}
	for i := range p.Links {
		if l := &p.Links[i]; !(l.Floor >= 0) || l.Demand > 0 && (!positive(l.Power) || !positive(l.Target)) {
			return fmt.Errorf("link %d has a power of %g W, a target of %g W and a floor of %g W", i, float64(l.Power), float64(l.Target), float64(l.Floor))
		}
	}
	for _, x := range p.Previous {
		if !p.admits(x) {
			return fmt.Errorf("among the previous transmissions: %w", p.refusal(x))
		}
	}
	return p.checkFixed()
}

// firstInvalid returns the index of a gain that is negative or NaN, or -1.
func firstInvalid(gains []units.Ratio) int {
	// The two highest bits of a number are clear if it is from 0 up to 2, as gains
	// nearly always are. Those are passed over eight at a time.
	bits := func(gain units.Ratio) uint64 { return math.Float64bits(float64(gain)) }
	i := 0
	for ; i+8 <= len(gains); i += 8 {
		g := (*[8]units.Ratio)(gains[i:])
		if (bits(g[0])|bits(g[1])|bits(g[2])|bits(g[3])|bits(g[4])|bits(g[5])|bits(g[6])|bits(g[7]))>>62 != 0 {
			break
		}
	}
	for ; i < len(gains); i++ {
		if !(gains[i] >= 0) {
			return i
		}
	}
	return -1
}

func (p *Problem) checkFixed() error {
	if p.Slots < 0 {
		return fmt.Errorf("there cannot be %d slots", p.Slots)
	}
	for _, x := range p.Fixed {
		if !p.admits(x) {
			return fmt.Errorf("among the fixed transmissions: %w", p.refusal(x))
		}
	}
	return nil
}

func (p *Problem) admits(x Transmission) bool {
	return within(x.Link, len(p.Links)) && within(x.Slot, p.Slots) && positive(x.Power) && positive(x.Target)
}

// refusal says why p does not admit x.
func (p *Problem) refusal(x Transmission) error {
	switch {
	case !within(x.Link, len(p.Links)):
		return fmt.Errorf("link %d is out of range; there are %d, counted from 0", x.Link, len(p.Links))
	case !within(x.Slot, p.Slots):
		return fmt.Errorf("slot %d is out of range; there are %d, counted from 0", x.Slot, p.Slots)
	}
	return fmt.Errorf("link %d has a power of %g W and a target of %g W in slot %d; both must be finite and above 0",
		x.Link, float64(x.Power), float64(x.Target), x.Slot)
}

func within(i, count int) bool { return i >= 0 && i < count }

func positive(p units.Power) bool { return p > 0 && p <= math.MaxFloat64 }
