package traffic

import (
	"errors"
	"fmt"
	"math"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/setting"
	"github.com/airtime/airtime/models/units"
)

// OnOff sends at a constant rate and is silent in turn. The part of a packet that
// one burst leaves over counts towards the next, so the mean rate is
// rate · on / (on + off) however short the bursts are.
type OnOff struct {
	Rate    units.Rate  `name:"rate" default:"100kbps" range:"0bps..1000Gbps" help:"payload rate while on"`
	Size    units.Size  `name:"size" default:"1000" range:"1..1GB" help:"payload of each packet"`
	On      engine.Time `name:"on" default:"1s" range:"1us.." help:"mean length of a burst"`
	Off     engine.Time `name:"off" default:"1s" range:"0s.." help:"mean length of a silence"`
	Periods string      `name:"periods" default:"exponential" choices:"exponential,constant,pareto" help:"distribution of both lengths"`
	Shape   *float64    `name:"shape" auto:"1.5" range:"1.01..100" help:"of Pareto periods; up to 2 their variance is infinite, and means settle slowly"`
}

// maxBursts bounds the work of finding one packet.
const maxBursts = 1e6

// Validate refuses a shape that would be ignored, and bursts that carry nothing.
func (o OnOff) Validate() error {
	if o.Shape != nil && o.Periods != "pareto" {
		return errors.New(`shape needs periods = "pareto"`)
	}
	if bits := float64(o.Rate) * o.On.Seconds(); bits > 0 && o.Size.Bits() > maxBursts*bits {
		return fmt.Errorf("one packet would take %.3g bursts; raise rate or on", o.Size.Bits()/bits)
	}
	return nil
}

// New implements Model. The source starts as at a random instant of an endless run.
func (o OnOff) New(random *engine.Stream) (Source, error) {
	if err := setting.Check(o); err != nil {
		return Source{}, err
	}
	if o.Rate == 0 {
		return Source{Largest: o.Size, Next: func() (engine.Time, units.Size) { return engine.Never, 0 }}, nil
	}
	on, off, gap := o.On.Seconds(), o.Off.Seconds(), o.Size.Bits()/float64(o.Rate)
	whole, remainder := o.lengths(random)

	// The current burst, and how far into it the next packet is due, in seconds.
	start, length := 0.0, on*remainder()
	if random.Float64()*(on+off) >= on {
		start, length = off*remainder(), on*whole()
	}
	due := gap * random.Float64()
	return Source{Largest: o.Size, Next: func() (engine.Time, units.Size) {
		for due >= length {
			due -= length
			start, length = start+length+off*whole(), on*whole()
		}
		at := engine.Seconds(start + due)
		due += gap
		return at, o.Size
	}}, nil
}

// lengths returns ways to draw a period of mean 1, and what is left of one found
// under way. The density of that at x is the chance that a period exceeds x.
func (o OnOff) lengths(random *engine.Stream) (whole, remainder func() float64) {
	switch o.Periods {
	case "constant":
		return func() float64 { return 1 }, random.Float64
	case "pareto":
		shape := 1.5
		if o.Shape != nil {
			shape = *o.Shape
		}
		least := (shape - 1) / shape
		// The cap is beyond the clock, and keeps the length finite.
		pareto := func(shape float64) float64 { return min(1e30, least*math.Exp(random.ExpFloat64()/shape)) }
		return func() float64 { return pareto(shape) }, func() float64 {
			if x := random.Float64(); x < least {
				return x
			}
			return pareto(shape - 1)
		}
	}
	return random.ExpFloat64, random.ExpFloat64
}
