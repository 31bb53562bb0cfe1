package scheduler

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/airtime/airtime/models/units"
)

func TestLog2IsAsGoodAsItSays(t *testing.T) {
	for x := 1e-6; x < 1e9; x *= 1.0007 {
		if off := math.Abs(log2(x) - math.Log2(x)); !(off <= 1e-4) {
			t.Fatalf("log2(%v) is off by %v", x, off)
		}
	}
}

// sumOfLogarithms works everything out afresh from who sends in which slot.
func sumOfLogarithms(p *plan) (sum float64) {
	totals := make([]float64, len(p.problem.Links))
	for _, senders := range p.slots {
		for _, s := range senders {
			interference := float64(p.problem.Links[s.link].Floor)
			for _, other := range senders {
				if other.link != s.link {
					interference += other.power * float64(p.problem.Gain(other.link, s.link))
				}
			}
			totals[s.link] += p.rate(s.power*float64(p.problem.Gain(s.link, s.link)), interference)
		}
	}
	for _, total := range totals {
		sum += math.Log(total + rateOffset)
	}
	return sum
}

func TestBenefitIsTheChangeInTheSumOfLogarithms(t *testing.T) {
	const links, slots = 10, 6
	random, compared := rand.New(rand.NewPCG(1, 0)), 0
	for range 30 {
		problem := &Problem{Slots: slots}
		for i := range links {
			problem.Links = append(problem.Links, Link{From: i, To: i + 1 + random.IntN(30), Power: units.Power(0.5 + random.Float64()), Floor: 1e-4})
			for j := range links {
				problem.Gains = append(problem.Gains, units.DB(-40*random.Float64()))
				if i == j {
					problem.Gains[i*links+j] = 1
				}
			}
		}
		p := &plan{minSINR: 6, maxSINR: 1000, minRate: log2(7)}
		p.reset(problem)
		for range 200 {
			slot := random.IntN(slots)
			out, in := random.IntN(len(p.slots[slot])+1)-1, max(random.IntN(links+2)-2, none)
			if random.IntN(2) == 0 {
				out = none
			}
			benefit, before := p.benefit(slot, out, in), sumOfLogarithms(p)
			if benefit == 0 {
				continue // not allowed
			}
			p.apply(slot, out, in)
			// The series in utilityChange is off by up to 0.1³/3, and a little, for each link.
			if want := sumOfLogarithms(p) - before; !(math.Abs(benefit-want) <= 4e-4*float64(len(p.slots[slot])+1)) {
				t.Fatalf("a benefit of %v changed the sum by %v", benefit, want)
			}
			compared++
		}
	}
	if compared < 2000 {
		t.Errorf("only %d changes were compared", compared)
	}
}
