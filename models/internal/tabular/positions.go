package tabular

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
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
	// Degrees says that x is a longitude and y a latitude.
	Degrees bool
}

var (
	axisNames = [3][]string{{"x", "easting"}, {"y", "northing"}, {"z", "altitude", "alt", "elevation", "height"}}

	coordinate = quantity{
		fillers: []string{"node", "pos", "position", "coord", "coordinate", "loc", "location"},
		units: map[string]float64{
			"m": 1, "meter": 1, "meters": 1, "metre": 1, "metres": 1,
			"km": 1000, "kilometers": 1000, "kilometres": 1000, "cm": 0.01, "mm": 0.001,
			"ft": 0.3048, "feet": 0.3048, "yd": 0.9144, "mi": 1609.344, "miles": 1609.344,
		},
		base: "m", choices: "m, km, cm, mm, ft, yd or mi",
	}

	angleNames = [2][]string{{"longitude", "lon", "long", "lng", "x"}, {"latitude", "lat", "y"}}

	angle = quantity{
		fillers: slices.Concat(coordinate.fillers, []string{"gps", "wgs", "84", "wgs84", "decimal"}),
		units: map[string]float64{
			"deg": 1, "degree": 1, "degrees": 1, "°": 1, "dd": 1,
			"n": 1, "e": 1, "°n": 1, "°e": 1, "deg n": 1, "deg e": 1, "°s": -1, "°w": -1, "deg s": -1, "deg w": -1,
		},
		base: "deg", choices: "decimal degrees",
	}
)

// PositionsAt is for a table without a header. An index of -1 means absent.
func PositionsAt(id, x, y, z int) Positions {
	return Positions{ID: id, Axes: [3]Column{{Index: x, name: "x"}, {Index: y, name: "y"}, {Index: z, name: "z"}}}
}

// FindPositions finds the coordinates by their names, and leaves ID at -1. A table
// with both x and y and degrees is read in metres, unless degrees says otherwise.
func FindPositions(header []string, degrees *bool) (Positions, error) {
	plane, errPlane := findAxes(header, coordinate, axisNames[:2])
	angles, errAngles := findAxes(header, angle, angleNames[:])
	angles.Degrees = true
	switch {
	case degrees != nil && *degrees:
		return angles, errAngles
	case degrees != nil || errPlane == nil || !slices.ContainsFunc(header, inDegrees):
		return plane, errPlane
	}
	for _, axis := range angles.Axes[:2] {
		if errAngles == nil && !inDegrees(header[axis.Index]) {
			return plane, errPlane
		}
	}
	return angles, errAngles
}

func findAxes(header []string, horizontal quantity, names [][]string) (p Positions, err error) {
	p.ID = -1
	var errs [3]error
	for i := range names {
		horizontal.names = names[i]
		p.Axes[i], errs[i] = horizontal.find(header)
	}
	height, lengths := coordinate, p.Axes[:]
	height.names = axisNames[2]
	if horizontal.base != coordinate.base {
		height.names, lengths = append(slices.Clip(height.names), "ele"), nil
	}
	p.Axes[2], errs[2] = height.find(header)
	if err := cmp.Or(errs[:]...); err != nil {
		return p, err
	}
	if p.Axes[0].Index < 0 || p.Axes[1].Index < 0 {
		return p, fmt.Errorf("columns x and y are needed, or latitude and longitude, but it has: %.200s; rename them, or name all in the setting columns", strings.Join(header, " | "))
	}
	for _, bare := range lengths {
		for _, other := range lengths {
			if bare.Index >= 0 && bare.scale == 0 && other.isScaled() {
				return p, fmt.Errorf("column %q has a unit and %q has none; give each its unit", header[other.Index], header[bare.Index])
			}
		}
	}
	return p, nil
}

func inDegrees(column string) bool {
	return slices.ContainsFunc(words(column, nil), func(w string) bool {
		return slices.Contains([]string{"lat", "latitude", "lon", "long", "lng", "longitude", "deg", "degree", "degrees", "°"}, w)
	})
}

// Read returns a row's id, which is empty if the table has none, and its position,
// which is not yet projected.
func (p Positions) Read(row input.Row) (id string, at geo.Point, err error) {
	var xyz [3]float64
	for i, axis := range p.Axes {
		if axis.Index < 0 {
			continue
		}
		xyz[i], err = axis.number(row)
		if err != nil && p.Degrees && i < 2 {
			xyz[i], err = parseAngle(CellAt(row, axis.Index).Text, [2]string{"EW", "NS"}[i], err)
		}
		if err != nil {
			return "", at, err
		}
		if math.Abs(xyz[i]) > geo.Extent {
			return "", at, fmt.Errorf("%s is %g m; coordinates lie within ±%g m", axis.name, xyz[i], geo.Extent)
		}
	}
	if p.ID >= 0 {
		// A stray pair of quotes swallows the rows between them.
		id = CellAt(row, p.ID).Text
		if id == "" || strings.Contains(id, "\n") {
			return "", at, fmt.Errorf("the node's id is %.40q; it must be one line of text", id)
		}
	}
	return id, geo.Point{X: xyz[0], Y: xyz[1], Z: xyz[2]}, nil
}

// sexagesimal matches 48°51'30.5"N, N 48° 51.5' and 48.85 N.
var sexagesimal = regexp.MustCompile(`^([-NSEW]?) *([\d.,]+) *(?:[°º] *(?:([0-5]?\d(?:[.,]\d+)?) *['′’] *(?:([0-5]?\d(?:[.,]\d+)?) *(?:["″”]|'')?)?)?)? *([NSEW]?)$`)

// parseAngle reads degrees that are no plain number, or explains notNumber. The
// hemispheres are the letters of the positive and the negative one.
func parseAngle(text, hemispheres string, notNumber error) (float64, error) {
	m := sexagesimal.FindStringSubmatch(text)
	if m == nil {
		return 0, notNumber
	}
	degrees, ok := input.Decimal(m[2])
	minutes, _ := input.Decimal(m[3]) // 0 if there are none
	seconds, _ := input.Decimal(m[4])
	degrees += minutes/60 + seconds/3600
	switch side := m[1] + m[5]; {
	case !ok:
		return 0, notNumber
	case side == "" || side == hemispheres[:1]:
		return degrees, nil
	case side == "-" || side == hemispheres[1:]:
		return -degrees, nil
	}
	return 0, fmt.Errorf("%w; it takes either a sign or one of the letters %s", notNumber, hemispheres)
}

// HasUnit reports whether the header says that x and y are lengths.
func (p Positions) HasUnit() bool { return p.Axes[0].scale != 0 }

// Uses reports whether a column holds a coordinate.
func (p Positions) Uses(column int) bool {
	return slices.ContainsFunc(p.Axes[:], func(axis Column) bool { return axis.Index == column })
}
