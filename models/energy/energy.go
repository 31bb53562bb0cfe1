// Package energy turns the time that a radio spends in each state into joules.
// It also drains batteries. It imports the engine, setting and units.
package energy

import (
	"github.com/airtime/airtime/models/setting"
	"github.com/airtime/airtime/models/units"
)

// State is what a radio is doing.
type State uint8

// The states. A radio that senses a carrier but decodes nothing is Idle.
const (
	Sleep State = iota
	Idle
	Receive
	Transmit
	Off
)

// States is the number of states.
const States = int(Off) + 1

func (s State) String() string {
	return [States]string{"sleep", "idle", "receive", "transmit", "off"}[s]
}

// Model says what power a radio draws.
type Model interface {
	// Draw returns the power taken from the supply. Radiated is 0 except in the
	// state Transmit. It is not asked about Off, which draws nothing.
	Draw(state State, radiated units.Power) units.Power
}

// ByState draws a constant power in each state, and more for the amplifier.
type ByState struct {
	Circuit    units.Power  `name:"circuit" default:"1.25W" range:"0W..1000W" help:"draw of a radio that is awake"`
	Idle       *units.Power `name:"idle" auto:"circuit" range:"0W..1000W" help:"draw while listening"`
	Receive    *units.Power `name:"receive" auto:"circuit" range:"0W..1000W" help:"draw while locked on to a frame"`
	Transmit   *units.Power `name:"transmit" auto:"circuit" range:"0W..1000W" help:"draw while transmitting, without the amplifier"`
	Sleep      units.Power  `name:"sleep" default:"0W" range:"0W..1000W" help:"draw while asleep"`
	Efficiency float64      `name:"efficiency" default:"0.1" range:"0.0001..1" help:"the amplifier draws the transmit power divided by this"`
}

// Warning tells of a circuit power that no state uses.
func (b ByState) Warning() string {
	if b.Idle != nil && b.Receive != nil && b.Transmit != nil && setting.Changed(b, "circuit") != nil {
		return "circuit has no effect, since idle, receive and transmit each replace it"
	}
	return ""
}

// Draw implements Model.
func (b ByState) Draw(state State, radiated units.Power) units.Power {
	base := [States]*units.Power{&b.Sleep, b.Idle, b.Receive, b.Transmit}[state]
	if base == nil {
		base = &b.Circuit
	}
	return *base + radiated/units.Power(b.Efficiency)
}
