package analysis

import (
	"fmt"
	"math"
	"sync/atomic"

	"github.com/airtime/airtime/models/units"
)

const (
	sqrt3 = 1.7320508075688772935274463415059

	// MinRatio is the ratio at which the nearest interferer stands on the destination.
	// F rises from 0 there, and is not defined below.
	MinRatio = 1 / sqrt3

	// hexagon is the area of a cell of radius 1 (C4-4).
	hexagon = 3 * sqrt3 / 2

	// In units of the distance between neighbouring sources: those within nearRadius
	// are summed one by one, those within farRadius as a series in the link's length,
	// and the rest as a continuum.
	nearRadius = 6
	farRadius  = 60
)

// Lattice is the symmetric schedule: one link in each cell of an endless hexagonal
// grid. A ratio is the cell's radius over the link's length, r_g/d. A Lattice never
// changes, so it can be shared.
type Lattice struct {
	exponent float64
	// far[k] is the coefficient of length^2k in the interference from beyond nearRadius.
	far  [6]float64
	best float64
}

// lastLattice saves repeating the sums when one exponent is asked for again and again. No result
// depends on it.
var lastLattice atomic.Pointer[Lattice]

// NewLattice returns the lattice for a path-loss exponent.
func NewLattice(exponent float64) (*Lattice, error) {
	// The upper end is far beyond any real channel, and keeps the powers finite.
	if !(exponent > 2 && exponent <= 100) {
		return nil, fmt.Errorf("the path-loss exponent is %v; it must be above 2, or interference has no bound, and at most 100", exponent)
	}
	if l := lastLattice.Load(); l != nil && l.exponent == exponent {
		return l, nil
	}
	l := &Lattice{exponent: exponent}
	l.sumFar()
	l.best = peak(l.G, 1, 4)
	lastLattice.Store(l)
	return l, nil
}

func (l *Lattice) sumFar() {
	sources := 1.0
	// The points with m ≥ 1 and n ≥ 0 are one of six equal sectors.
	for m := 1; m <= farRadius; m++ {
		for n := 0; norm(m, n) <= farRadius*farRadius; n++ {
			sources += 6
			if square := float64(norm(m, n)); square > nearRadius*nearRadius {
				term := 6 * l.gain(square)
				for k := range l.far {
					l.far[k] += term
					term /= square
				}
			}
		}
	}
	// The continuum begins at the disc that has the area of the cells counted so far.
	const density = 2 / sqrt3
	edge := math.Sqrt(sources / density / math.Pi)
	// Around a circle of radius ρ, the gain to a point u from its centre has the mean
	// ρ^-α · 2F1(α/2, α/2; 1; u²/ρ²). Six-fold symmetry makes that exact below u^6.
	coefficient := 1.0
	for k := range l.far {
		decay := l.exponent - 2 + 2*float64(k)
		tail := 2 * math.Pi * density * math.Pow(edge, -decay) / decay
		l.far[k] = (l.far[k] + tail) * coefficient * coefficient
		coefficient *= (l.exponent/2 + float64(k)) / float64(k+1)
	}
}

// norm is the squared distance from the origin to the source (m, n).
func norm(m, n int) int { return m*m + m*n + n*n }

// gain is the path gain over a distance, given its square.
func (l *Lattice) gain(square float64) float64 {
	return math.Exp(-l.exponent / 2 * math.Log(square))
}

// F is the SINR of every link (C4-3). It is NaN below MinRatio.
func (l *Lattice) F(ratio float64) units.Ratio {
	if !(ratio >= MinRatio) {
		return units.Ratio(math.NaN())
	}
	length := MinRatio / ratio
	interference := 0.0
	for k := len(l.far) - 1; k >= 0; k-- {
		interference = interference*length*length + l.far[k]
	}
	for n := 0; n <= 2*nearRadius; n++ {
		mirrored := float64(min(n+1, 2)) // row -n is the image of row n
		for m := -2 * nearRadius; m <= nearRadius; m++ {
			if square := norm(m, n); square > 0 && square <= nearRadius*nearRadius {
				x := float64(m) + float64(n)/2 - length // C4-2c
				interference += mirrored * l.gain(x*x+0.75*float64(n*n))
			}
		}
	}
	return units.Ratio(math.Pow(length, -l.exponent) / interference)
}

// FInverse is the ratio that gives an SINR (C4-5fa). It is NaN unless the SINR is
// finite and not negative.
func (l *Lattice) FInverse(sinr units.Ratio) float64 {
	if !(sinr >= 0) || math.IsInf(float64(sinr), 1) {
		return math.NaN()
	}
	// The α-th root of F is close to a straight line, which suits the search.
	root := func(x units.Ratio) float64 { return math.Pow(float64(x), 1/l.exponent) }
	wanted := root(sinr)
	shortfall := func(ratio float64) float64 { return wanted - root(l.F(ratio)) }
	low, high := MinRatio, 2.0
	for shortfall(high) > 0 {
		low, high = high, 2*high
	}
	return boundary(shortfall, high, low)
}

// G is the rate per area, in bit/s/Hz/m², of links 1 m long (C4-5).
func (l *Lattice) G(ratio float64) float64 {
	return shannon(l.F(ratio)) / (hexagon * ratio * ratio)
}

// Best is the ratio at which G is highest.
func (l *Lattice) Best() float64 { return l.best }

// RatePerArea is the asymptotic spectrum efficiency, in bit/s/Hz/m², of links of
// one length at one SINR (C4-5f).
func (l *Lattice) RatePerArea(distance units.Length, sinr units.Ratio) float64 {
	radius := l.FInverse(sinr) * float64(distance)
	return shannon(sinr) / (hexagon * radius * radius)
}

// shannon is in bit/s/Hz.
func shannon(sinr units.Ratio) float64 { return math.Log1p(float64(sinr)) / math.Ln2 }
