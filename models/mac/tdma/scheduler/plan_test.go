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

// plainBenefit adds up the effect of a change on every sender, without giving up early.
func plainBenefit(p *plan, slot, out, in int) (benefit float64) {
	pr, senders := p.problem, p.slots[slot]
	if in != none {
		rate := p.rate(float64(pr.Links[in].Power.Times(pr.Gain(in, in))), p.interference(senders, out, in))
		if rate < p.minRate && p.totals[in] >= p.minRate || !p.free(slot, in, out) || out != none && senders[out].link == in {
			return 0
		}
		benefit = p.utilityChange(in, rate)
	}
	if out != none {
		benefit += p.utilityChange(senders[out].link, -senders[out].rate)
	}
	for i, s := range senders {
		var change units.Power
		if in != none {
			change = pr.Links[in].Power.Times(pr.Gain(in, s.link))
		}
		if out != none {
			change -= units.Power(senders[out].power).Times(pr.Gain(senders[out].link, s.link))
		}
		if i != out {
			benefit += p.utilityChange(s.link, p.rate(s.signal, max(s.interference+float64(change), float64(pr.Links[s.link].Floor)))-s.rate)
		}
	}
	return benefit
}

// checkBenefit holds the plan's own figure for a change to that of plainBenefit.
func checkBenefit(t *testing.T, p *plan, slot, out, in int) {
	t.Helper()
	// A processor may fuse the products and sums of the two differently.
	want := plainBenefit(p, slot, out, in)
	same := func(got float64) bool { return math.Abs(got-want) <= 1e-9 }
	v := vacancy{slot: slot, out: none}
	if out != none {
		v = p.vacate(slot, out)
	}
	if in == none {
		if !same(v.benefit) {
			t.Fatalf("leaving has a benefit of %v, want %v", v.benefit, want)
		}
		return
	}
	for _, toBeat := range []float64{0, 0.02, 1, max(0, want-1e-8)} {
		if got := p.benefit(&v, in, toBeat); !same(got) && (got != 0 || want > toBeat) {
			t.Fatalf("with %v to beat the benefit is %v, want %v", toBeat, got, want)
		}
	}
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
			checkBenefit(t, p, slot, out, in)
			benefit, before := plainBenefit(p, slot, out, in), sumOfLogarithms(p)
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
