package rig

import (
	"math"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/radio"
	"github.com/airtime/airtime/models/setting"
	"github.com/airtime/airtime/models/units"
)

// Whole is the draw of the whole contention window, which so shows its size.
const Whole = -1

// Draws scripts the station's next backoffs, in slots. A draw other than Whole
// must be under 31, and for a window of 2^k - 1 or the beacon's of 30.
func (n *Node) Draws(slots ...int) { n.draws = append(n.draws, slots...) }

type draws []int

// Uint64 holds the draw twice, since rand takes the low bits for a range that is
// a power of two and the high bits for any other.
func (d *draws) Uint64() uint64 {
	slots := 0
	if len(*d) > 0 {
		slots, *d = (*d)[0], (*d)[1:]
	}
	if slots == Whole {
		return math.MaxUint64
	}
	const step = math.MaxUint64 / 31
	return (uint64(slots)*step+step/2)&^(1<<20-1) | uint64(slots)
}

// Inject has a stranger send a frame that only one station hears, at a level in
// dBm. Its rate is the lowest.
func (n *Node) Inject(at int, dbm float64, f radio.Frame) {
	f.Rate = n.Radio.PHY().Profile().Rates[0]
	n.stranger(n.Radio.PHY(), at, dbm, f)
}

// Repeat is Inject for a stranger that sends the frame several times.
func (n *Node) Repeat(f radio.Frame, times ...int) {
	f.Rate = n.Radio.PHY().Profile().Rates[0]
	s := n.stranger(n.Radio.PHY(), times[0], -60, f)
	for _, at := range times[1:] {
		s.transmit(at, f)
	}
}

// Jam makes noise that only one station hears, at a level in dBm.
func (n *Node) Jam(from, until int, dbm float64) {
	phy := n.rig.phy(setting.Defaults[radio.WiFi]())
	tuning := &phy.Profile().Tuning
	tuning.Waveform, tuning.Band = "noise", n.Radio.PHY().Profile().Tuning.Band
	n.stranger(noise{phy, engine.Time(until-from) * US}, from, dbm, radio.Frame{Rate: 6 * units.Mbps})
}

func (n *Node) stranger(phy radio.PHY, at int, dbm float64, f radio.Frame) *Node {
	s := n.rig.add(phy)
	s.Radio.Attach(deaf{})
	n.rig.levels[[2]int{s.ID, n.ID}] = dbm
	s.transmit(at, f)
	return s
}

func (n *Node) transmit(at int, f radio.Frame) {
	n.rig.Sim.At(engine.Time(at)*US, func() { n.Radio.Transmit(f) })
}

type noise struct {
	radio.PHY
	length engine.Time
}

func (n noise) Airtime(radio.Kind, units.Size, units.Rate) engine.Time { return n.length }

type deaf struct{}

func (deaf) Busy()                                  {}
func (deaf) Idle()                                  {}
func (deaf) Corrupted()                             {}
func (deaf) Received(*radio.Frame, radio.Reception) {}
func (deaf) Sent(*radio.Frame, radio.Reception)     {}
