package layout

import (
	"errors"
	"fmt"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/geo"
	"github.com/airtime/airtime/models/internal/limit"
	"github.com/airtime/airtime/models/setting"
	"github.com/airtime/airtime/models/units"
)

func checkCount(n int) error {
	if n > limit.Nodes {
		return fmt.Errorf("%d nodes are too many; the limit is %d", n, limit.Nodes)
	}
	return nil
}

// generate returns n unnamed places.
func generate(n int, at func(i int) geo.Point) []Place {
	places := make([]Place, n)
	for i := range places {
		places[i].At = at(i)
	}
	return places
}

// Points puts a node at each point of a list.
type Points struct {
	Points []geo.Point `name:"points" positional:"true" required:"true" help:"where the nodes are, each as {x, y} or {x, y, z}"`
}

// Validate refuses a list that is empty or too long.
func (p Points) Validate() error {
	if len(p.Points) == 0 {
		return errors.New("points is empty; give at least one {x, y}")
	}
	return checkCount(len(p.Points))
}

// Places implements Model.
func (p Points) Places(func(int) *engine.Stream) ([]Place, error) {
	if err := setting.Check(p); err != nil {
		return nil, err
	}
	return generate(len(p.Points), func(i int) geo.Point { return p.Points[i] }), nil
}

// Grid fills a square lattice row by row from the origin. A row runs along x.
type Grid struct {
	Rows    int          `name:"rows" default:"3" range:"1..1000000" help:"number of rows, along y"`
	Columns int          `name:"columns" default:"3" range:"1..1000000" help:"nodes in each row, along x"`
	Spacing units.Length `name:"spacing" default:"10m" range:"0m.." help:"distance between adjacent nodes"`
}

// Validate refuses a grid that is too large.
func (g Grid) Validate() error {
	if side := float64(max(g.Rows, g.Columns)-1) * float64(g.Spacing); side > geo.Extent {
		return fmt.Errorf("the grid is %g m long; coordinates lie within ±%g m", side, geo.Extent)
	}
	return checkCount(g.Rows * g.Columns)
}

// Places implements Model.
func (g Grid) Places(func(int) *engine.Stream) ([]Place, error) {
	if err := setting.Check(g); err != nil {
		return nil, err
	}
	return generate(g.Rows*g.Columns, func(i int) geo.Point {
		return geo.Point{X: float64(i % g.Columns), Y: float64(i / g.Columns)}.Times(float64(g.Spacing))
	}), nil
}

// HexagonCenters puts a node at the centre of each cell, in the order of
// geo.Hexagons.Cells.
type HexagonCenters struct {
	Rings  int          `name:"rings" default:"2" range:"0..500" help:"rings around the central cell: 1 gives 7 cells, 2 give 19"`
	Radius units.Length `name:"radius" default:"20m" range:"1cm..1000km" help:"distance from a cell's centre to its vertices"`
}

// Places implements Model.
func (h HexagonCenters) Places(func(int) *engine.Stream) ([]Place, error) {
	if err := setting.Check(h); err != nil {
		return nil, err
	}
	area := geo.Hexagons(h)
	cells := area.Cells()
	return generate(len(cells), func(i int) geo.Point { return area.Center(cells[i]) }), nil
}
