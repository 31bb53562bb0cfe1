package main

import (
	"math"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/channel/loss"
	"github.com/airtime/airtime/models/units"
)

// Walls stand across the x axis at equal distances.
type Walls struct {
	Spacing units.Length `name:"spacing" default:"5m" range:"1cm.." help:"distance between walls"`
	Loss    units.Ratio  `name:"loss" default:"6dB" range:"0dB..100dB" help:"loss in each wall"`
}

// New implements loss.Model.
func (w Walls) New(*engine.Sim, int) (loss.Propagation, error) {
	room := func(s loss.Site) float64 { return math.Floor(s.X / float64(w.Spacing)) }
	return loss.Pairwise(func(from, to loss.Site) units.Ratio {
		return units.Ratio(math.Pow(float64(w.Loss), -math.Abs(room(from)-room(to))))
	}), nil
}
