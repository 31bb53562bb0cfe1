package tabular

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/airtime/airtime/models/geo"
	"github.com/airtime/airtime/models/input"
)

// Positions is where a table holds nodes' ids and coordinates.
type Positions struct {
	// ID is the index of the ids, or -1.
	ID int
	// Axes are x, y and z, of which z may be absent.
	Axes [3]Column
}

const projectFirst = "project them to metres first (UTM, for example)"

var (
	axisNames = [3][]string{{"x", "easting"}, {"y", "northing"}, {"z", "altitude", "alt", "elevation", "height"}}
	idKeys    = []string{"id", "node_id", "nodeid", "node", "node_code", "name", "node_name", "nodename", "label", "vehicle_id", "vehicle"}
	degrees   = []string{"lat", "latitude", "lon", "long", "lng", "longitude", "deg", "degree", "degrees", "°"}

	coordinate = quantity{
		fillers: []string{"node", "pos", "position", "coord", "coordinate", "loc", "location"},
		units: map[string]float64{
			"m": 1, "meter": 1, "meters": 1, "metre": 1, "metres": 1,
			"km": 1000, "kilometers": 1000, "kilometres": 1000, "cm": 0.01, "mm": 0.001,
			"ft": 0.3048, "feet": 0.3048, "yd": 0.9144, "mi": 1609.344, "miles": 1609.344,
		},
		base: "m", choices: "m, km, cm, mm, ft, yd or mi",
	}
)

// PositionsAt is for a table without a header. An index of -1 means absent.
func PositionsAt(id, x, y, z int) Positions {
	return Positions{id, [3]Column{{Index: x, name: "x"}, {Index: y, name: "y"}, {Index: z, name: "z"}}}
}

// FindPositions finds the columns by their names.
func FindPositions(header []string) (p Positions, err error) {
	for i := range p.Axes {
		axis := coordinate
		axis.names = axisNames[i]
		if p.Axes[i], err = axis.find(header); err != nil {
			return p, err
		}
	}
	if p.Axes[0].Index < 0 || p.Axes[1].Index < 0 {
		if i := slices.IndexFunc(header, inDegrees); i >= 0 {
			return p, degreesError(header[i])
		}
		return p, fmt.Errorf("columns x and y are needed, but it has: %.200s", strings.Join(header, " | "))
	}
	for _, bare := range p.Axes {
		for _, other := range p.Axes {
			if bare.Index >= 0 && bare.scale == 0 && other.isScaled() {
				return p, fmt.Errorf("column %q has a unit and %q has none; give each its unit", header[other.Index], header[bare.Index])
			}
		}
	}
	keys := make([]string, len(header))
	for i, column := range header {
		keys[i] = input.Key(column)
	}
	for _, key := range idKeys {
		if p.ID = slices.Index(keys, key); p.ID >= 0 {
			if slices.Contains(keys[p.ID+1:], key) {
				return p, fmt.Errorf("two columns are called %s; rename one", key)
			}
			break
		}
	}
	return p, nil
}

// Read returns a row's id, which is empty if the table has none, and its position.
func (p Positions) Read(row input.Row) (id string, at geo.Point, err error) {
	var xyz [3]float64
	for i, axis := range p.Axes {
		if axis.Index < 0 {
			continue
		}
		if xyz[i], err = axis.number(row); err != nil {
			return "", at, err
		}
		if math.Abs(xyz[i]) > geo.Extent {
			return "", at, fmt.Errorf("%s is %g m; coordinates lie within ±%g m", axis.name, xyz[i], geo.Extent)
		}
	}
	if p.ID >= 0 {
		// A stray pair of quotes swallows the rows between them.
		if id = cellAt(row, p.ID).Text; id == "" || strings.Contains(id, "\n") {
			return "", at, fmt.Errorf("the node's id is %.40q; it must be one line of text", id)
		}
	}
	return id, geo.Point{X: xyz[0], Y: xyz[1], Z: xyz[2]}, nil
}

// RefuseDegrees catches GIS exports, which call longitude and latitude X and Y.
func (p Positions) RefuseDegrees(s Spread) error {
	if p.Axes[0].scale != 0 || !s.LikeDegrees() {
		return nil
	}
	return fmt.Errorf(`all positions are within 1 of (%g, %g), like longitude and latitude; %s, or if they are metres, head the columns "x (m)" and "y (m)"`,
		s.first.X, s.first.Y, projectFirst)
}

func inDegrees(column string) bool {
	return slices.ContainsFunc(words(column, nil), func(w string) bool { return slices.Contains(degrees, w) })
}

func degreesError(column string) error {
	return fmt.Errorf("column %q is longitude or latitude, and positions must be x and y in metres; %s", column, projectFirst)
}

// Spread is how far a file's positions lie from its first.
type Spread struct {
	first    geo.Point
	begun    bool
	furthest float64
}

// Add takes one more position into account.
func (s *Spread) Add(p geo.Point) {
	if !s.begun {
		s.first, s.begun = p, true
	}
	s.furthest = max(s.furthest, math.Abs(p.X-s.first.X), math.Abs(p.Y-s.first.Y))
}

// LikeDegrees reports whether the positions could be longitudes and latitudes,
// and as metres would be a network under a metre wide, away from the origin.
func (s *Spread) LikeDegrees() bool {
	x, y := math.Abs(s.first.X), math.Abs(s.first.Y)
	return s.furthest > 0 && s.furthest < 1 && max(x, y) > 2 && max(x, y) <= 180 && min(x, y) > 0 && min(x, y) <= 90
}
