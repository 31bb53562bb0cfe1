package timeshare

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/airtime/airtime/models/units"
)

const (
	// tolerance is the least gain, and minPivot the least pivot, that is not rounding.
	// Rates are in bit/s/Hz and weights at most 1, so all numbers are near 1.
	tolerance = 1e-10
	minPivot  = 1e-9
	maxPivots = 100_000
)

// program is a revised simplex method. That of gonum cannot serve here, since it
// neither gives the dual prices nor resumes after a column is added.
type program struct {
	limits  []float64 // by row, none negative
	columns []column
	basis   []int // the column of each row

	// These hold after optimise.
	levels, duals []float64
}

type column struct {
	entries []float64
	worth   float64
	// An artificial column makes up for a rate that no set gives yet.
	artificial bool
	powers     []units.Power // nil unless it is a set
}

// goal is what a phase of the method maximises.
type goal bool

const (
	feasibility goal = false
	value       goal = true
)

func (g goal) worth(c *column) float64 {
	switch {
	case g == value:
		return c.worth
	case c.artificial:
		return -1
	}
	return 0
}

// optimise pivots until no column would raise the goal. While pivots make no
// progress it follows Bland's rule, which cannot cycle.
func (p *program) optimise(g goal) error {
	m, stalled := len(p.limits), 0
	basis, worths, direction := mat.NewDense(m, m, nil), make([]float64, m), make([]float64, m)
	p.levels, p.duals = make([]float64, m), make([]float64, m)
	var lu mat.LU
	solve := func(x []float64, transposed bool, b []float64) error {
		return lu.SolveVecTo(mat.NewVecDense(m, x), transposed, mat.NewVecDense(m, b))
	}
	for range maxPivots {
		for row, c := range p.basis {
			basis.SetCol(row, p.columns[c].entries)
			worths[row] = g.worth(&p.columns[c])
		}
		lu.Factorize(basis)
		if err := errors.Join(solve(p.levels, false, p.limits), solve(p.duals, true, worths)); err != nil {
			return fmt.Errorf("the linear program is ill-conditioned: %w", err)
		}
		bland := stalled > m
		in := p.entering(g, bland)
		if in < 0 {
			return nil
		}
		if err := solve(direction, false, p.columns[in].entries); err != nil {
			return fmt.Errorf("the linear program is ill-conditioned: %w", err)
		}
		row, step := p.leaving(g, direction, bland)
		if row < 0 {
			break
		}
		stalled++
		if step > tolerance {
			stalled = 0
		}
		p.basis[row] = in
	}
	return errors.New("the linear program did not converge")
}

func (p *program) gain(g goal, c *column) float64 { return g.worth(c) - floats.Dot(p.duals, c.entries) }

func (p *program) entering(g goal, bland bool) int {
	in, most := -1, tolerance
	for i := range p.columns {
		c := &p.columns[i]
		if gain := p.gain(g, c); gain > most && !c.artificial && !slices.Contains(p.basis, i) {
			in, most = i, gain
			if bland {
				break
			}
		}
	}
	return in
}

// leaving returns the row whose column first falls to 0. An artificial column that
// outlived the first phase is at 0, and leaves rather than rise again.
func (p *program) leaving(g goal, direction []float64, bland bool) (out int, least float64) {
	out, least = -1, math.Inf(1)
	for row, d := range direction {
		if g == value && p.columns[p.basis[row]].artificial && math.Abs(d) > minPivot {
			return row, 0
		}
		if d <= minPivot {
			continue
		}
		step := 0.0
		if p.levels[row] > 1e-13 {
			step = p.levels[row] / d
		}
		if step < least || step == least && (bland && p.basis[row] < p.basis[out] || !bland && d > direction[out]) {
			out, least = row, step
		}
	}
	return out, least
}
