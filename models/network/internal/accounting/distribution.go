package accounting

import (
	"math"
	"slices"

	"github.com/airtime/airtime/engine"
)

const (
	// exactSamples take 16 MiB. Beyond them, a distribution turns into a histogram.
	exactSamples = 1 << 21
	// A histogram's bins are the leading bits of a float, 2^binBits to an octave,
	// which makes a quantile good to 0.013%.
	binBits  = 12
	binShift = 52 - binBits
	firstBin = 1023 << binBits // 1 ns
)

// distribution finds quantiles of times in bounded memory.
type distribution struct {
	samples []engine.Time
	bins    []int64
	count   int
}

func (d *distribution) add(t engine.Time) {
	d.count++
	if d.count <= exactSamples {
		d.samples = append(d.samples, t)
		return
	}
	if d.bins == nil {
		d.bins = make([]int64, 63<<binBits)
		for _, sample := range d.samples {
			d.bins[bin(sample)]++
		}
		d.samples = nil
	}
	d.bins[bin(t)]++
}

func bin(t engine.Time) uint64 { return math.Float64bits(float64(max(t, 1)))>>binShift - firstBin }

// quantile is in nanoseconds.
func (d *distribution) quantile(q float64) float64 {
	slices.Sort(d.samples)
	return quantile(d.count, q, func(rank int) float64 {
		if d.bins == nil {
			return float64(d.samples[rank])
		}
		i, below := 0, d.bins[0]
		for below <= int64(rank) {
			i++
			below += d.bins[i]
		}
		return math.Float64frombits(uint64(i+firstBin)<<binShift | 1<<(binShift-1))
	})
}

// quantile interpolates between the nearest ranks of n sorted values, as NumPy
// and DuckDB's quantile_cont do. It is undefined if there are none.
func quantile(n int, q float64, sorted func(rank int) float64) float64 {
	if n == 0 {
		return math.NaN()
	}
	rank, between := math.Modf(q * float64(n-1))
	low, high := sorted(int(rank)), sorted(min(int(rank)+1, n-1))
	return low + between*(high-low)
}
