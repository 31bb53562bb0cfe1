package loss

import (
	"math"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/units"
)

// Friis is the loss in free space between isotropic antennas (Friis, 1946).
type Friis struct {
	Frequency  units.Frequency `name:"frequency" default:"5.15GHz" range:"1kHz..1000GHz" help:"carrier frequency; it is not taken from the radio, so give 2.412GHz for 802.11b and g"`
	SystemLoss units.Ratio     `name:"system_loss" default:"0dB" range:"-100dB..100dB" help:"added to every link: cable losses less antenna gains"`
	MinLoss    units.Ratio     `name:"min_loss" default:"20dB" range:"0dB..200dB" help:"no link loses less; free space loses 20 dB at 0.8 wavelengths, where the formula no longer holds"`
}

const lightSpeed = 299792458 // m/s

// New implements Model.
func (f Friis) New(*engine.Sim, int) (Propagation, error) { return f.freeSpace(), nil }

func (f Friis) freeSpace() freeSpace {
	amplitude := lightSpeed / float64(f.Frequency) / (4 * math.Pi)
	return freeSpace{at1m: amplitude * amplitude / float64(f.SystemLoss), ceiling: 1 / float64(f.MinLoss)}
}

type freeSpace struct{ at1m, ceiling float64 }

// gain takes the squared distance. At 0 the quotient is +Inf, so the ceiling holds.
func (f freeSpace) gain(square float64) float64 { return min(f.at1m/square, f.ceiling) }

func (f freeSpace) Attenuate(from Site, sites []Site, gains []units.Ratio) {
	for i := range sites {
		gains[i] *= units.Ratio(f.gain(from.DistanceSquared(sites[i].Point)))
	}
}
