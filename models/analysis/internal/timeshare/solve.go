package timeshare

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/airtime/airtime/models/units"
)

// accuracy is how far a solution may be from its bound, or outside a limit, in
// bit/s/Hz of the heaviest link.
const accuracy = 1e-7

// row is a constraint on one link: rate × its rate + energy × its break-even rate,
// both as means over time, is at most the limit, or at least that for a floor.
type row struct {
	link                int
	rate, energy, limit float64
	floor               bool
}

// master is the linear program of a problem. Its last row keeps the shares of time
// within 1.
type master struct {
	*Problem
	program
	rows     []row
	heaviest float64
}

// Solve returns a best schedule, or ErrInfeasible. It checks the answer against the
// limits and the dual bound, and returns an error in place of an inexact one.
func (p *Problem) Solve(ctx context.Context) (Solution, error) {
	if err := p.validate(); err != nil {
		return Solution{}, err
	}
	m := newMaster(p)
	bound, err := m.generate(ctx, feasibility)
	if err != nil {
		return Solution{}, err
	}
	if bound < -accuracy/10 {
		return Solution{}, ErrInfeasible
	}
	if bound, err = m.generate(ctx, value); err != nil {
		return Solution{}, err
	}
	return m.solution(bound)
}

func newMaster(p *Problem) *master {
	m, hertz := &master{Problem: p, heaviest: math.SmallestNonzeroFloat64}, float64(p.Bandwidth)
	for i, l := range p.Links {
		m.heaviest = max(m.heaviest, l.Weight)
		if l.MinRate > 0 {
			m.rows = append(m.rows, row{link: i, rate: 1, limit: float64(l.MinRate) / hertz, floor: true})
		}
		if l.MaxRate > 0 {
			m.rows = append(m.rows, row{link: i, rate: 1, limit: float64(l.MaxRate) / hertz})
		}
		if l.EnergyLimit > 0 {
			m.rows = append(m.rows, row{link: i, rate: -1, energy: 1})
		}
	}
	for i, r := range append(slices.Clip(m.rows), row{limit: 1}) {
		unit := func(sign float64) []float64 {
			entries := make([]float64, len(m.rows)+1)
			entries[i] = sign
			return entries
		}
		m.limits, m.basis = append(m.limits, r.limit), append(m.basis, len(m.columns))
		m.columns = append(m.columns, column{entries: unit(1), artificial: r.floor})
		if r.floor {
			m.columns = append(m.columns, column{entries: unit(-1)})
		}
	}
	return m
}

func (m *master) columnOf(powers []units.Power) column {
	c, bits := column{powers: powers}, make([]float64, len(powers))
	for l := range powers {
		bits[l] = m.bitsIn(powers, l)
		c.worth += m.Links[l].Weight / m.heaviest * bits[l]
	}
	for _, r := range m.rows {
		c.entries = append(c.entries, r.rate*bits[r.link]+r.energy*m.breakEven(r.link, powers[r.link]))
	}
	c.entries = append(c.entries, 1)
	return c
}

// generate adds sets until none would raise the goal, and returns a bound on it. By
// weak duality, that is the limits at their prices plus the worth of the best set.
func (m *master) generate(ctx context.Context, g goal) (float64, error) {
	for {
		if err := m.optimise(g); err != nil {
			return 0, err
		}
		prices, bound := make([]price, len(m.Links)), 0.0
		for l := range prices {
			prices[l].rate = g.worth(&column{worth: m.Links[l].Weight / m.heaviest})
		}
		for i, r := range m.rows {
			dual := max(m.duals[i], 0)
			if r.floor {
				dual = min(m.duals[i], 0)
			}
			prices[r.link].rate -= dual * r.rate
			prices[r.link].energy += dual * r.energy
			bound += dual * r.limit
		}
		best, sets := m.bestSets(ctx, prices)
		if ctx.Err() != nil {
			return 0, context.Cause(ctx)
		}
		before := len(m.columns)
		for _, powers := range sets {
			known := func(c column) bool { return slices.Equal(c.powers, powers) }
			if c := m.columnOf(powers); m.gain(g, &c) > tolerance && !slices.ContainsFunc(m.columns, known) {
				m.columns = append(m.columns, c)
			}
		}
		if len(m.columns) == before {
			return bound + best, nil
		}
	}
}

func (m *master) solution(bound float64) (Solution, error) {
	hertz := float64(m.Bandwidth)
	s := Solution{Bound: bound * hertz * m.heaviest, Rates: make([]units.Rate, len(m.Links))}
	used, worth := make([]float64, len(m.limits)), 0.0
	for i, share := range m.levels {
		c := &m.columns[m.basis[i]]
		if c.powers == nil || share < 1e-13 {
			continue
		}
		s.Sets, worth = append(s.Sets, Set{share, c.powers}), worth+share*c.worth
		for l := range s.Rates {
			s.Rates[l] += units.Rate(share * m.bitsIn(c.powers, l) * hertz)
		}
		for r, entry := range c.entries {
			used[r] += share * entry
		}
	}
	off := math.Abs(bound - worth)
	for i, limit := range m.limits {
		if i < len(m.rows) && m.rows[i].floor {
			off = max(off, limit-used[i])
		} else {
			off = max(off, used[i]-limit)
		}
	}
	if !(off <= accuracy) {
		return Solution{}, fmt.Errorf("rounding left the solution %.2g bit/s/Hz from its bound or its limits", off)
	}
	s.Value = worth * hertz * m.heaviest
	return s, nil
}
