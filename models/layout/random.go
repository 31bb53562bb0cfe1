package layout

import (
	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/geo"
	"github.com/airtime/airtime/models/setting"
	"github.com/airtime/airtime/models/units"
)

// Uniform scatters nodes independently over a rectangle with one corner at the
// origin. A side of 0 puts them on a line.
type Uniform struct {
	Count  int          `name:"count" default:"10" range:"1..1000000" help:"number of nodes"`
	Width  units.Length `name:"width" default:"100m" range:"0m..100000km" help:"extent along x, from 0"`
	Height units.Length `name:"height" default:"100m" range:"0m..100000km" help:"extent along y, from 0"`
}

// Places implements Model.
func (u Uniform) Places(random func(int) *engine.Stream) ([]Place, error) {
	if err := setting.Check(u); err != nil {
		return nil, err
	}
	area := geo.Rectangle{Width: u.Width, Height: u.Height}
	return generate(u.Count, func(i int) geo.Point { return area.Random(random(i)) }), nil
}

// Hexagons scatters nodes independently over hexagonal cells, so the number in
// each cell varies.
type Hexagons struct {
	Count  int          `name:"count" default:"100" range:"1..1000000" help:"number of nodes in all cells together"`
	Rings  int          `name:"rings" default:"2" range:"0..500" help:"rings around the central cell: 1 gives 7 cells, 2 give 19"`
	Radius units.Length `name:"radius" default:"20m" range:"1cm..1000km" help:"distance from a cell's centre to its vertices"`
}

// Places implements Model.
func (h Hexagons) Places(random func(int) *engine.Stream) ([]Place, error) {
	if err := setting.Check(h); err != nil {
		return nil, err
	}
	area := geo.Hexagons{Rings: h.Rings, Radius: h.Radius}
	return generate(h.Count, func(i int) geo.Point { return area.Random(random(i)) }), nil
}
