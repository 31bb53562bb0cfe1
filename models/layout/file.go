package layout

import (
	"fmt"
	"math"
	"strings"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/geo"
	"github.com/airtime/airtime/models/input"
	"github.com/airtime/airtime/models/setting"
)

// File puts a node at each row of a table, in order of appearance.
type File struct {
	File setting.File `name:"path" positional:"true" required:"true" help:"table with columns x and y, and optionally z and id"`
}

// Places implements Model.
func (f File) Places(func(int) *engine.Stream) ([]Place, error) {
	places, err := f.read()
	if err != nil && f.isMovement() {
		return nil, fmt.Errorf("%s: this is an ns-2 movement file, not a table of positions; give it as mobility = mobility.file { %q } and leave positions out", f.File.Name, f.File.Name)
	}
	return places, err
}

func (f File) isMovement() bool {
	text, err := input.Text(f.File)
	return err == nil && strings.Contains(text, "$node_(")
}

func (f File) read() ([]Place, error) {
	name := f.File.Name
	table, err := input.ReadTable(f.File)
	if err != nil {
		return nil, err
	}
	if len(table.Rows) == 0 {
		return nil, fmt.Errorf("%s: the table has no rows of positions", name)
	}
	if err := checkCount(len(table.Rows)); err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	columns, err := findColumns(name, table)
	if err != nil {
		return nil, err
	}
	places := make([]Place, len(table.Rows))
	lineOf := map[string]int{}
	for i, row := range table.Rows {
		if places[i], err = columns.place(row); err != nil {
			return nil, fmt.Errorf("%s:%d: %w", name, row.Line, err)
		}
		if id := places[i].Name; id != "" {
			if first := lineOf[id]; first != 0 {
				return nil, fmt.Errorf("%s:%d: node %.40q is already on line %d; a table of positions has one row per node", name, row.Line, id, first)
			}
			lineOf[id] = row.Line
		}
	}
	if !columns.axes[0].hasUnit && looksLikeDegrees(places) {
		return nil, fmt.Errorf(`%s:%d: all positions are within 1 of (%g, %g), like longitude and latitude; %s, or if they are metres, head the columns "x (m)" and "y (m)"`,
			name, table.Rows[0].Line, places[0].At.X, places[0].At.Y, projectFirst)
	}
	return places, nil
}

func (c columns) place(row input.Row) (Place, error) {
	var xyz [3]float64
	for i, axis := range c.axes {
		if axis.index < 0 {
			continue
		}
		cell, name := cellAt(row, axis.index), axisNames[i]
		xyz[i] = cell.Number * axis.metres
		switch {
		case cell.Text == "":
			return Place{}, fmt.Errorf("%s is missing", name)
		case !cell.IsNumber:
			return Place{}, fmt.Errorf("%s is %.40q, which is not a number", name, cell.Text)
		case math.Abs(xyz[i]) > geo.Extent:
			return Place{}, fmt.Errorf("%s is %g m; coordinates lie within ±%g m", name, xyz[i], geo.Extent)
		}
	}
	place := Place{At: geo.Point{X: xyz[0], Y: xyz[1], Z: xyz[2]}}
	if c.id >= 0 {
		place.Name = cellAt(row, c.id).Text
		// A stray pair of quotes swallows the rows between them.
		if place.Name == "" || strings.Contains(place.Name, "\n") {
			return Place{}, fmt.Errorf("the node's id is %.40q; it must be one line of text", place.Name)
		}
	}
	return place, nil
}

func cellAt(row input.Row, i int) input.Cell {
	if i < len(row.Cells) {
		return row.Cells[i]
	}
	return input.Cell{}
}

// looksLikeDegrees catches GIS exports, which call longitude and latitude X and
// Y. As metres they would be a network under a metre wide, away from the origin.
func looksLikeDegrees(places []Place) bool {
	first, spread := places[0].At, 0.0
	for _, p := range places {
		spread = max(spread, math.Abs(p.At.X-first.X), math.Abs(p.At.Y-first.Y))
	}
	x, y := math.Abs(first.X), math.Abs(first.Y)
	return spread > 0 && spread < 1 && max(x, y) > 2 && max(x, y) <= 180 && min(x, y) > 0 && min(x, y) <= 90
}
