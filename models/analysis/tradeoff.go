package analysis

import (
	"errors"
	"fmt"
	"math"

	"github.com/airtime/airtime/models/units"
)

// Symmetric is the problem of finding the lattice with the highest rate per area (C4-8).
// Its limit on energy is given to Tradeoff.Optimum.
type Symmetric struct {
	Consumption
	Exponent float64
	Distance units.Length
	// Power is the lowest that is allowed. The problem neglects noise, so a higher one
	// would cost energy and carry nothing more.
	Power    units.Power
	MinSINR  units.Ratio
	MaxRatio float64
}

// Point is a solution of a Symmetric problem.
type Point struct {
	Ratio float64
	Power units.Power
	SINR  units.Ratio
	// RatePerArea is in bit/s/Hz/m².
	RatePerArea  float64
	EnergyPerBit units.Energy
}

// Tradeoff is the solutions of a Symmetric problem for all limits on energy. Wider cells
// make a bit cheaper, and beyond the best ratio they carry less.
type Tradeoff struct {
	problem Symmetric
	lattice *Lattice
	// fastest is the ratio without a limit on energy. It is beyond MaxRatio if
	// MinSINR cannot be met.
	fastest float64
}

// NewTradeoff checks the problem and prepares its solution.
func NewTradeoff(s Symmetric) (*Tradeoff, error) {
	lattice, err := NewLattice(s.Exponent)
	if err := errors.Join(err, s.check()); err != nil {
		return nil, err
	}
	if !positive(s.Distance) || !positive(s.Power) || !positive(s.MinSINR) || !positive(s.MaxRatio-MinRatio) {
		return nil, fmt.Errorf("the distance, the power and the lowest SINR must be above 0, and the highest ratio above %.4f", MinRatio)
	}
	return &Tradeoff{s, lattice, max(min(lattice.Best(), s.MaxRatio), lattice.FInverse(s.MinSINR))}, nil
}

// Optimum returns the point with the highest rate per area at which a bit costs at
// most limit, which may be infinite. It returns false if there is none.
func (t *Tradeoff) Optimum(limit units.Energy) (Point, bool) {
	widest := t.problem.MaxRatio
	excess := func(ratio float64) float64 { return float64(t.at(ratio).EnergyPerBit - limit) }
	if t.fastest > widest || !(excess(widest) <= 0) {
		return Point{}, false
	}
	return t.at(boundary(excess, widest, t.fastest)), true
}

// Curve returns the optima for count limits, at least 2, evenly spaced from the
// lowest that can be met to the one beyond which nothing changes. If those two
// are the same it returns one point, and if nothing is feasible none.
func (t *Tradeoff) Curve(count int) []Point {
	fastest, ok := t.Optimum(units.Energy(math.Inf(1)))
	if !ok {
		return nil
	}
	cheapest := t.at(t.problem.MaxRatio)
	span := fastest.EnergyPerBit - cheapest.EnergyPerBit
	if span <= 0 {
		return []Point{fastest}
	}
	points := []Point{cheapest}
	for i := 1; i < count-1; i++ {
		point, _ := t.Optimum(cheapest.EnergyPerBit + span*units.Energy(i)/units.Energy(count-1))
		points = append(points, point)
	}
	return append(points, fastest)
}

func (t *Tradeoff) at(ratio float64) Point {
	s := &t.problem
	sinr, radius := t.lattice.F(ratio), ratio*float64(s.Distance)
	return Point{ratio, s.Power, sinr, shannon(sinr) / (hexagon * radius * radius), s.EnergyPerBit(s.Power, sinr)}
}
