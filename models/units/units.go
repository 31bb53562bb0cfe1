// Package units gives physical quantities their own types, so that decibels
// never meet milliwatts by accident, and reads them from text such as "20dBm".
// It imports only the engine, for time.
package units

import (
	"math"
	"strconv"
)

// Power is in watts.
type Power float64

// Common powers.
const (
	Watt      Power = 1
	Milliwatt Power = 1e-3
)

// DBm returns the power that lies dbm decibels above a milliwatt.
func DBm(dbm float64) Power { return Power(math.Pow(10, (dbm-30)/10)) }

// DBm returns p in decibels above a milliwatt.
func (p Power) DBm() float64 { return 10*math.Log10(float64(p)) + 30 }

// Times returns p scaled by a gain.
func (p Power) Times(r Ratio) Power { return p * Power(r) }

func (p Power) String() string {
	if p <= 0 {
		return "0W"
	}
	return decibels(p.DBm()) + "dBm"
}

// Ratio is a gain, a loss or an SINR, as a plain factor.
type Ratio float64

// DB returns the ratio of db decibels.
func DB(db float64) Ratio { return Ratio(math.Pow(10, db/10)) }

// DB returns r in decibels.
func (r Ratio) DB() float64 { return 10 * math.Log10(float64(r)) }

func (r Ratio) String() string { return decibels(r.DB()) + "dB" }

// Rate is in bits per second.
type Rate float64

// Common rates.
const (
	Kbps Rate = 1e3
	Mbps Rate = 1e6
)

func (r Rate) String() string { return prefixed(float64(r), "bps") }

// Size is in bytes.
type Size int

// Bits returns s in bits.
func (s Size) Bits() float64 { return 8 * float64(s) }

// Length is in metres.
type Length float64

// Speed is in metres per second.
type Speed float64

// Angle is in radians.
type Angle float64

// Frequency is in hertz.
type Frequency float64

func (f Frequency) String() string { return prefixed(float64(f), "Hz") }

// Energy is in joules.
type Energy float64

func decibels(db float64) string {
	rounded := math.Round(db*1e4) / 1e4
	if rounded == 0 {
		return "0" // and not "-0"
	}
	return strconv.FormatFloat(rounded, 'f', -1, 64)
}

func prefixed(v float64, unit string) string {
	prefix := ""
	for _, p := range []string{"k", "M", "G"} {
		if math.Abs(v) >= 1000 {
			v, prefix = v/1000, p
		}
	}
	return strconv.FormatFloat(v, 'g', 7, 64) + prefix + unit
}
