package energy

import (
	"fmt"
	"math"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/units"
)

// Supply is the settings of a battery. It is ideal: it gives up all that it holds,
// at any rate, and does not leak.
type Supply struct {
	Capacity units.Energy  `name:"capacity" positional:"true" default:"100J" range:"0J.." help:"the most that it holds"`
	Initial  *units.Energy `name:"initial" auto:"full" range:"0J.." help:"what it holds at the start"`
	Harvest  units.Power   `name:"harvest" default:"0W" range:"0W..1000W" help:"power that charges it, also while the node is off"`
	Restart  *units.Energy `name:"restart" auto:"a tenth of the capacity" range:"1nJ.." help:"charge at which a node that has run out comes back on"`
}

// Validate checks that the amounts fit.
func (s Supply) Validate() error {
	for _, amount := range []*units.Energy{s.Initial, s.Restart} {
		if amount != nil && *amount > s.Capacity {
			return fmt.Errorf("%g J is more than the capacity of %g J", *amount, s.Capacity)
		}
	}
	return nil
}

// Source is the settings of a battery.
type Source interface {
	// New returns one node's battery. It calls powered(false) when it runs out, and
	// powered(true) when it has recovered.
	New(sim *engine.Sim, powered func(bool)) *Battery
}

// Battery is a store of energy whose level changes linearly between events.
type Battery struct {
	sim     *engine.Sim
	timer   *engine.Timer // for running out, or recovering
	powered func(bool)

	capacity, restart, level units.Energy
	asOf                     engine.Time
	draw, harvest            units.Power
	empty                    bool
}

// New implements Source.
func (s Supply) New(sim *engine.Sim, powered func(bool)) *Battery {
	b := &Battery{sim: sim, powered: powered, capacity: s.Capacity, level: s.Capacity, restart: s.Capacity / 10, harvest: s.Harvest}
	if s.Initial != nil {
		b.level = *s.Initial
	}
	if s.Restart != nil {
		b.restart = *s.Restart
	}
	b.timer = sim.NewEarlyTimer(func() {
		b.update()
		b.empty = !b.empty
		b.powered(!b.empty)
		b.plan()
	})
	return b
}

// Level returns what the battery holds now.
func (b *Battery) Level() units.Energy {
	return max(0, min(b.capacity, b.level+over(b.harvest-b.draw, b.sim.Now()-b.asOf)))
}

// Charge adds energy, as far as it fits.
func (b *Battery) Charge(e units.Energy) {
	b.update()
	b.level = min(b.capacity, b.level+e)
	b.plan()
}

// SetHarvest changes the power that charges the battery.
func (b *Battery) SetHarvest(p units.Power) {
	b.update()
	b.harvest = p
	b.plan()
}

func (b *Battery) setDraw(p units.Power) {
	if p != b.draw {
		b.update()
		b.draw = p
		b.plan()
	}
}

func (b *Battery) update() { b.level, b.asOf = b.Level(), b.sim.Now() }

// plan sets the timer. Running out is rounded down to the nanosecond, so that no
// more is drawn than there is, and recovery up, so that it takes time.
func (b *Battery) plan() {
	net := float64(b.harvest - b.draw)
	var ns float64
	switch {
	case !b.empty && net < 0:
		ns = math.Floor(float64(b.level) / -net * 1e9)
	case !b.empty && b.level == 0 && b.harvest == 0:
		ns = 0 // or a node that sleeps at 0 W would count as alive
	case b.empty && b.restart > 0 && b.level >= b.restart:
		ns = 1
	case b.empty && b.restart > 0 && net > 0:
		ns = math.Ceil(float64(b.restart-b.level) / net * 1e9)
	default:
		b.timer.Stop()
		return
	}
	b.timer.After(engine.Time(min(ns, float64(engine.Never))))
}
