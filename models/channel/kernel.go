package channel

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/airtime/airtime/models/channel/loss"
	"github.com/airtime/airtime/models/geo"
	"github.com/airtime/airtime/models/units"
)

// window is a rectangle of tiles, or of offsets between them, without its right and
// bottom edges.
type window struct{ left, top, right, bottom int }

func (w window) width() int { return w.right - w.left }

func (w window) area() int { return w.width() * (w.bottom - w.top) }

func (w window) holds(x, y int) bool { return x >= w.left && x < w.right && y >= w.top && y < w.bottom }

func (t *tiles) whole() window { return window{0, 0, t.width, t.height} }

// kernel is a gain for each offset from a source's tile to a receiver's, row by row.
type kernel struct {
	window
	gains []float64
}

// add adds a source at a tile to the far sums of a window.
func (t *tiles) add(w window, k *kernel, x, y int, strength float64) {
	n, stride := w.width(), k.width()
	gains := k.gains[(w.top-y-k.top)*stride+w.left-x-k.left:]
	for row := range w.bottom - w.top {
		floats.AddScaled(t.far[(w.top+row)*t.width+w.left:][:n], strength, gains[row*stride:][:n])
	}
}

// offsets returns those from -before to just short of after that occur in the field.
func (t *tiles) offsets(before, after int) window {
	return window{-min(before, t.width-1), -min(before, t.height-1), min(after, t.width), min(after, t.height)}
}

// tabulate finds the mean gain between points of two tiles, up to some tiles apart. Along
// each axis their offset spreads with a variance of size²/6, which two points match.
func (t *tiles) tabulate(farthest int) {
	spread := 1 / math.Sqrt(6)
	sites, gains := make([]loss.Site, 4), make([]units.Ratio, 4)
	offsets := t.offsets(farthest, farthest+1)
	t.gains = kernel{offsets, t.gains.gains[:0]}
	for dy := offsets.top; dy < offsets.bottom; dy++ {
		for dx := offsets.left; dx < offsets.right; dx++ {
			for k := range sites {
				x, y := float64(dx)+spread*float64(k%2*2-1), float64(dy)+spread*float64(k/2*2-1)
				sites[k].Point, gains[k] = geo.Point{X: x * t.size, Y: y * t.size}, 0.25
			}
			mean := 0.0
			if max(dx, -dx, dy, -dy) > reach {
				t.propagation.Attenuate(loss.Site{}, sites, gains)
				mean = float64(gains[0] + gains[1] + gains[2] + gains[3])
			}
			t.gains.gains = append(t.gains.gains, mean)
		}
	}
}

// moments describe where in a square block of tiles its signals are. They are the sums of
// their strengths times the Legendre polynomials of up to the second degree in X and Y.
// With the same expansion of the gain across the block, they give the signals' sum at a
// distance. It is right on average over the block, and off by terms of the third degree.
type moments [6]float64

// momentsAt returns those of a strength of 1 at an offset from a block's middle, in units
// of spreadOf, around which it is scattered with a variance.
func momentsAt(x, y, variance float64) moments {
	norm := math.Sqrt(5) / 2
	return moments{1, x, y, x * y, norm * (float64(x*x) + variance - 1), norm * (float64(y*y) + variance - 1)}
}

// spreadOf returns, in tiles, the standard deviation of the offset along an axis between
// a point of a block and one of a tile.
func spreadOf(side int) float64 { return math.Sqrt(float64(side*side+1) / 12) }

// expand returns, for each moment of a block, the gain by offset from its first tile. It
// is 0 within the gap. The means over the block are by Gauss's rule of three points.
func (t *tiles) expand(side int) []kernel {
	offsets, kernels := t.offsets((2*gap+1)*side, (2*gap+2)*side), make([]kernel, len(moments{}))
	for m := range kernels {
		kernels[m] = kernel{offsets, make([]float64, offsets.area())}
	}
	points, weights := [3]float64{-math.Sqrt(1.8), 0, math.Sqrt(1.8)}, [3]units.Ratio{5.0 / 18, 8.0 / 18, 5.0 / 18}
	middle, spread := float64(side-1)/2, spreadOf(side)
	hole := window{-gap * side, -gap * side, (gap + 1) * side, (gap + 1) * side}
	sites, gains := make([]loss.Site, 9), make([]units.Ratio, 9)
	for i := range offsets.area() {
		dx, dy := offsets.left+i%offsets.width(), offsets.top+i/offsets.width()
		if hole.holds(dx, dy) {
			continue
		}
		for k := range sites {
			x, y := float64(dx)-middle-float64(spread*points[k%3]), float64(dy)-middle-float64(spread*points[k/3])
			sites[k].Point, gains[k] = geo.Point{X: x * t.size, Y: y * t.size}, weights[k%3]*weights[k/3]
		}
		t.propagation.Attenuate(loss.Site{}, sites, gains)
		for k, gain := range gains {
			for m, factor := range momentsAt(points[k%3], points[k/3], 0) {
				kernels[m].gains[i] += float64(float64(gain) * factor)
			}
		}
	}
	return kernels
}

// gainAt returns the gain over a distance in tiles.
func (t *tiles) gainAt(distance float64) float64 {
	gain := []units.Ratio{1}
	t.propagation.Attenuate(loss.Site{}, []loss.Site{{Point: geo.Point{X: distance * t.size}}}, gain)
	return float64(gain[0])
}
