package timeshare_test

import (
	"context"
	"errors"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize/convex/lp"

	"github.com/airtime/airtime/models/analysis/internal/timeshare"
	"github.com/airtime/airtime/models/units"
)

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-7*max(1, math.Abs(b)) }

// pair is two links in 1 Hz, each of which carries 4 bit/s alone and draws 2 W.
func pair(cross units.Ratio) *timeshare.Problem {
	return &timeshare.Problem{
		Bandwidth: 1, Circuit: 1, Amplifier: 1, Noise: 1, MinSINR: 1, MaxSINR: 1000,
		Links: []timeshare.Link{{From: 1, To: 2, Powers: []units.Power{1}, Weight: 1}, {From: 3, To: 4, Powers: []units.Power{1}, Weight: 1}},
		Gains: [][]units.Ratio{{15, cross}, {cross, 15}},
	}
}

func TestTwoLinksInClosedForm(t *testing.T) {
	const apart, three, jammed = 0, 8.0 / 7, 100 // together they carry 4, 3 and 0 each
	type problem = timeshare.Problem
	for name, c := range map[string]struct {
		cross  units.Ratio
		change func(p *problem)
		want   float64
	}{
		"no interference":       {apart, func(*problem) {}, 8},
		"together is better":    {three, func(*problem) {}, 6},
		"half duplex":           {apart, func(p *problem) { p.Links[1].From = 2 }, 4},
		"the highest SINR":      {apart, func(p *problem) { p.MaxSINR = 3 }, 4},
		"the lowest SINR":       {three, func(p *problem) { p.MinSINR = 8 }, 4},
		"out of reach":          {apart, func(p *problem) { p.MinSINR = 16 }, 0},
		"the heavier takes all": {three, func(p *problem) { p.Links[0].Weight = 5 }, 20},
		"a cap frees time":      {jammed, func(p *problem) { p.Links[0].Weight, p.Links[0].MaxRate = 5, 1 }, 5*1 + 3},
		"a floor takes time":    {jammed, func(p *problem) { p.Links[0].Weight, p.Links[1].MinRate = 5, 1 }, 5*3 + 1},
		"floors on the edge":    {jammed, func(p *problem) { p.Links[0].Weight, p.Links[0].MinRate, p.Links[1].MinRate = 5, 2, 2 }, 5*2 + 2},
		// It must average 3.5 bit/s while on, so it is alone for half of the time.
		"an energy limit": {three, func(p *problem) { p.Links[0].EnergyLimit = 2 / 3.5 }, (6 + 4) / 2},
		"too costly":      {apart, func(p *problem) { p.Links[0].EnergyLimit = 0.4 }, 4},
		"no weight":       {apart, func(p *problem) { p.Links[0].Weight, p.Links[1].Weight = 0, 0 }, 0},
		"no links":        {apart, func(p *problem) { p.Links, p.Gains = nil, nil }, 0},
	} {
		p := pair(c.cross)
		c.change(p)
		if s, err := p.Solve(t.Context()); err != nil || !near(s.Value, c.want) {
			t.Errorf("%s: got %v, %v; want %v", name, s.Value, err, c.want)
		}
	}
	p := pair(jammed)
	p.Links[0].MinRate, p.Links[1].MinRate = 2, 2.0001
	if _, err := p.Solve(t.Context()); !errors.Is(err, timeshare.ErrInfeasible) {
		t.Errorf("floors beyond the edge gave %v", err)
	}
}

func drawn(seed uint64, links int, powers ...units.Power) *timeshare.Problem {
	random := rand.New(rand.NewPCG(seed, 0))
	p := &timeshare.Problem{
		Bandwidth: 1, Circuit: 2.5, Amplifier: 10, Noise: units.DBm(-100), MinSINR: units.DB(6), MaxSINR: units.DB(30),
	}
	var at []complex128
	side := 10 + 50*random.Float64()
	for i := range links {
		source := complex(side*random.Float64(), side*random.Float64())
		at = append(at, source, source+cmplx.Rect(1+15*random.Float64(), 7*random.Float64()))
		l := timeshare.Link{From: 2 * i, To: 2*i + 1, Powers: powers, Weight: 3 * random.Float64()}
		if i > 0 && random.IntN(4) == 0 {
			l.From = random.IntN(2 * i)
		}
		if random.IntN(3) == 0 {
			l.MinRate = units.Rate(16 * random.Float64() / float64(links))
		}
		if random.IntN(3) == 0 {
			l.MaxRate = l.MinRate + units.Rate(4*random.Float64())
		}
		if random.IntN(3) == 0 {
			l.EnergyLimit = units.Energy(0.3 + 0.5*random.Float64())
		}
		p.Links = append(p.Links, l)
	}
	for _, a := range p.Links {
		var row []units.Ratio
		for _, b := range p.Links {
			row = append(row, units.Ratio(1e-4*math.Pow(max(cmplx.Abs(at[a.From]-at[b.To]), 1), -3.4)))
		}
		p.Gains = append(p.Gains, row)
	}
	return p
}

// outcome returns each link's rate and draw in a set, and whether the set is allowed.
func outcome(p *timeshare.Problem, powers []units.Power) (rates, draws []float64, ok bool) {
	rates, draws = make([]float64, len(powers)), make([]float64, len(powers))
	busy := map[int]bool{}
	for i, l := range p.Links {
		if powers[i] == 0 {
			continue
		}
		interference := p.Noise
		for k := range powers {
			if k != i {
				interference += powers[k].Times(p.Gains[k][i])
			}
		}
		sinr := units.Ratio(powers[i].Times(p.Gains[i][i]) / interference)
		if busy[l.From] || busy[l.To] || sinr < p.MinSINR {
			return nil, nil, false
		}
		busy[l.From], busy[l.To] = true, true
		rates[i], draws[i] = math.Log2(1+float64(min(sinr, p.MaxSINR))), float64(p.Circuit)+p.Amplifier*float64(powers[i])
	}
	return rates, draws, true
}

// bruteForce lists every set, and gives the whole program to gonum.
func bruteForce(p *timeshare.Problem) (float64, error) {
	sets := [][]units.Power{nil}
	for _, l := range p.Links {
		var longer [][]units.Power
		for _, set := range sets {
			for _, power := range append([]units.Power{0}, l.Powers...) {
				longer = append(longer, append(slices.Clone(set), power))
			}
		}
		sets = longer
	}
	var costs, limits []float64
	var columns [][]float64
	for _, set := range sets[1:] {
		rates, draws, ok := outcome(p, set)
		if !ok {
			continue
		}
		column, cost := []float64{1}, 0.0
		limits = []float64{1}
		for i, l := range p.Links {
			cost -= l.Weight * rates[i]
			if l.MinRate > 0 {
				column, limits = append(column, -rates[i]), append(limits, -float64(l.MinRate))
			}
			if l.MaxRate > 0 {
				column, limits = append(column, rates[i]), append(limits, float64(l.MaxRate))
			}
			if l.EnergyLimit > 0 { // a trace above 0 keeps gonum from cycling
				column, limits = append(column, draws[i]-float64(l.EnergyLimit)*rates[i]), append(limits, 1e-10*float64(i+1))
			}
		}
		columns, costs = append(columns, column), append(costs, cost)
	}
	a := mat.NewDense(len(limits), len(columns)+len(limits), nil)
	for j, column := range columns {
		a.SetCol(j, column)
	}
	for i := range limits {
		a.Set(i, len(columns)+i, 1)
	}
	cost, _, err := lp.Simplex(append(costs, make([]float64, len(limits))...), a, limits, 1e-11, nil)
	return -cost, err
}

func TestTheOptimumIsThatOfBruteForce(t *testing.T) {
	solved, refused := 0, 0
	for seed := range uint64(300) {
		p := drawn(seed, 2+int(seed%5), 0.001, 0.1)
		s, err := p.Solve(t.Context())
		want, wantErr := bruteForce(p)
		switch {
		case errors.Is(wantErr, lp.ErrInfeasible) && errors.Is(err, timeshare.ErrInfeasible):
			refused++
		case err == nil && wantErr == nil && near(s.Value, want):
			solved++
		default:
			t.Errorf("seed %d: got %v, %v; want %v, %v", seed, s.Value, err, want, wantErr)
		}
	}
	if solved < 200 || refused < 5 {
		t.Errorf("%d were solved and %d refused", solved, refused)
	}
}

func TestSchedulesKeepTheLimitsAndMeetTheDualBound(t *testing.T) {
	solved := 0
	for seed := range uint64(12) {
		p := drawn(seed, 12, 0.001, 0.01, 0.1)
		s, err := p.Solve(t.Context())
		if errors.Is(err, timeshare.ErrInfeasible) {
			continue
		} else if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		solved++
		var rate, draw [12]float64
		var time, value float64
		for _, set := range s.Sets {
			rates, draws, ok := outcome(p, set.Powers)
			time += set.Share
			if !ok || set.Share <= 0 {
				t.Fatalf("seed %d: %v is not allowed", seed, set)
			}
			for i := range rates {
				rate[i], draw[i] = rate[i]+set.Share*rates[i], draw[i]+set.Share*draws[i]
			}
		}
		for i, l := range p.Links {
			value += l.Weight * rate[i]
			if !near(float64(s.Rates[i]), rate[i]) || rate[i] < float64(l.MinRate)-1e-7 || l.MaxRate > 0 && rate[i] > float64(l.MaxRate)+1e-7 ||
				l.EnergyLimit > 0 && draw[i] > float64(l.EnergyLimit)*rate[i]+1e-7 {
				t.Errorf("seed %d: %+v has %v bit/s for %v W", seed, l, rate[i], draw[i])
			}
		}
		if time > 1+1e-9 || !near(s.Value, value) || !near(s.Bound, value) {
			t.Errorf("seed %d: %v in %v of the time; it claims %v, bounded by %v", seed, value, time, s.Value, s.Bound)
		}
	}
	if solved < 6 {
		t.Errorf("only %d were solved", solved)
	}
}

func TestMalformedProblemsAreRefused(t *testing.T) {
	for name, spoil := range map[string]func(*timeshare.Problem){
		"rows":   func(p *timeshare.Problem) { p.Gains = p.Gains[:1] },
		"row":    func(p *timeshare.Problem) { p.Gains[1] = p.Gains[1][:1] },
		"gain":   func(p *timeshare.Problem) { p.Gains[0][1] = units.Ratio(math.NaN()) },
		"powers": func(p *timeshare.Problem) { p.Links[0].Powers = nil },
		"weight": func(p *timeshare.Problem) { p.Links[0].Weight = -1 },
		"noise":  func(p *timeshare.Problem) { p.Noise = 0 },
		"SINRs":  func(p *timeshare.Problem) { p.MinSINR = 2000 },
		"size":   func(p *timeshare.Problem) { *p = *drawn(1, 25, 1) },
	} {
		p := pair(0)
		spoil(p)
		if _, err := p.Solve(t.Context()); err == nil || errors.Is(err, timeshare.ErrInfeasible) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestAnInterruptedSearchGivesNoAnswer(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := pair(0).Solve(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
