package radio

import (
	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/channel"
	"github.com/airtime/airtime/models/units"
)

// Model is the settings of a kind of radio.
type Model interface {
	PHY() (PHY, error)
}

// PHY is a physical layer. It has no state, so many radios share one.
type PHY interface {
	Profile() *Profile
	// CheckRate says why data cannot be sent at a rate. The other methods take only
	// rates that pass, and for signalling the profile's BasicRates.
	CheckRate(rate units.Rate) error
	// RateAt returns the highest data rate that is reliable at an SINR, or 0.
	RateAt(sinr units.Ratio) units.Rate
	Airtime(kind Kind, size units.Size, rate units.Rate) engine.Time
	Decoding(kind Kind, rate units.Rate) channel.Decoding
	// Capacity returns the size of the largest data frame that fits in an airtime.
	Capacity(rate units.Rate, airtime engine.Time) units.Size
}

// Varied is a PHY that may differ from one radio of a group to the next.
type Varied interface {
	// Vary returns the PHY of one radio. Random returns that node's own stream.
	Vary(random func() *engine.Stream) PHY
}

// Profile is the constants of a PHY.
type Profile struct {
	Power     units.Power
	Tuning    channel.Tuning
	Bandwidth units.Frequency

	// Rates are the data rates, or a ladder of them where any will do, and
	// BasicRates those for signalling. Both ascend.
	Rates, BasicRates []units.Rate

	Slot, SIFS, Preamble engine.Time
	CWMin, CWMax         int

	// LockIsBusy says that the medium is busy during any reception, even one below
	// the sensing threshold.
	LockIsBusy bool
	// FrameTime, unless it is 0, is the airtime of every data frame. Such a frame
	// has no header and carries as many queued bytes as its rate allows.
	FrameTime engine.Time
	// FreeAcks says that a sender learns the fate and SINR of its data frame at no
	// cost and without fail.
	FreeAcks bool
}

// thermalNoise is kT·B at 290 K.
func thermalNoise(bandwidth units.Frequency) units.Power {
	const boltzmann = 1.380649e-23
	return units.Power(boltzmann * 290 * bandwidth)
}
