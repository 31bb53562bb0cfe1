// Package scheduler decides which links send in which slots. A scheduler has no
// clock and sends nothing: it answers one Problem for each frame. The package
// imports the engine and units.
package scheduler

import (
	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/units"
)

// Model is the settings of a scheduler.
type Model interface {
	// New returns the scheduler of one coordinator.
	New(random *engine.Stream) (Scheduler, error)
}

// Scheduler fills the data slots of a frame.
type Scheduler interface {
	// Schedule returns the transmissions to add to p.Fixed. The result holds until
	// the next call.
	Schedule(p *Problem) ([]Transmission, error)
}

// Problem is what a coordinator knows when its turn comes.
type Problem struct {
	Slots int
	Links []Link
	// MaxPower is the most that a radio can send with, or 0 if there is no limit.
	MaxPower units.Power
	// Gains[i*len(Links)+j] is from the source of link i to the destination of j.
	Gains []units.Ratio
	// Fixed are the transmissions that other coordinators have granted. They count
	// as interference, and a scheduler that goes by targets keeps them within theirs.
	Fixed []Transmission
	// Previous is given only to a Rememberer. It is the last frame's transmissions of
	// the coordinator's own links, and of those of cells that have yet to schedule.
	Previous []Transmission
}

// Rememberer is a Scheduler that wants Problem.Previous.
type Rememberer interface{ Remembers() }

// Link is a source and a destination. A node takes part in one transmission at a
// time.
type Link struct {
	From, To int
	// Power and Target, the most noise and interference that the link can bear, are
	// what power control chose.
	Power, Target units.Power
	// Floor is the part of the target that no scheduler controls: noise, and the
	// allowance for senders too far away to be known.
	Floor units.Power
	// Demand is the most slots that the link can use. It is 0 for a link of another
	// coordinator.
	Demand int
	// EnergyPerBit is the link's cost at its target. It is not scheduled if that
	// exceeds EnergyLimit, unless the limit is 0.
	EnergyPerBit, EnergyLimit units.Energy
}

func (l *Link) eligible() bool {
	return l.Demand > 0 && (l.EnergyLimit == 0 || l.EnergyPerBit <= l.EnergyLimit)
}

// Transmission is one link's use of one slot.
type Transmission struct {
	Link, Slot    int
	Power, Target units.Power
}

// Gain returns the gain from the source of one link to the destination of another.
func (p *Problem) Gain(from, to int) units.Ratio { return p.Gains[from*len(p.Links)+to] }
