package layout

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/airtime/airtime/models/input"
)

// columns says where a table holds what. An index of -1 means absent.
type columns struct {
	id   int
	axes [3]axis
}

type axis struct {
	index   int
	metres  float64 // per unit of the column
	hasUnit bool
}

const projectFirst = "project them to metres first (UTM, for example)"

var (
	axisNames = [3]string{"x", "y", "z"}
	// A later name counts only if no earlier one is there.
	axisWords = [3][]string{{"x", "easting"}, {"y", "northing"}, {"z", "altitude", "alt", "elevation", "height"}}
	idKeys    = []string{"id", "node_id", "nodeid", "node", "node_code", "name", "node_name", "nodename", "label"}
	fillers   = []string{"node", "pos", "position", "coord", "coordinate", "loc", "location", "in"}
	degrees   = []string{"lat", "latitude", "lon", "long", "lng", "longitude", "deg", "degree", "degrees", "°"}
	metresPer = map[string]float64{
		"m": 1, "meter": 1, "meters": 1, "metre": 1, "metres": 1,
		"km": 1000, "kilometers": 1000, "kilometres": 1000, "cm": 0.01, "mm": 0.001,
		"ft": 0.3048, "feet": 0.3048, "yd": 0.9144, "mi": 1609.344, "miles": 1609.344,
	}
)

func at(id, x, y, z int) columns {
	return columns{id, [3]axis{{index: x, metres: 1}, {index: y, metres: 1}, {index: z, metres: 1}}}
}

func findColumns(file string, table *input.Table) (columns, error) {
	if table.Columns == nil {
		return byPosition(file, table.Rows)
	}
	c, err := byName(table.Columns)
	if err != nil {
		err = fmt.Errorf("%s: header above line %d: %w", file, table.Rows[0].Line, err)
	}
	return c, err
}

func byName(header []string) (c columns, err error) {
	for i := range c.axes {
		if c.axes[i], err = findAxis(header, axisWords[i]); err != nil {
			return c, err
		}
	}
	if c.axes[0].index < 0 || c.axes[1].index < 0 {
		for _, column := range header {
			if inDegrees(column) {
				return c, degreesError(column)
			}
		}
		return c, fmt.Errorf("columns x and y are needed, but it has: %.200s", strings.Join(header, " | "))
	}
	for _, bare := range c.axes {
		for _, scaled := range c.axes {
			if bare.index >= 0 && !bare.hasUnit && scaled.metres != 1 {
				return c, fmt.Errorf("column %q has a unit and %q has none; give each its unit", header[scaled.index], header[bare.index])
			}
		}
	}
	keys := make([]string, len(header))
	for i, column := range header {
		keys[i] = input.Key(column)
	}
	for _, key := range idKeys {
		if c.id = slices.Index(keys, key); c.id >= 0 {
			if slices.Contains(keys[c.id+1:], key) {
				return c, fmt.Errorf("two columns are called %s; rename one", key)
			}
			return c, nil
		}
	}
	if slices.Contains(keys, "time") || slices.Contains(keys, "t") {
		return c, errors.New("with a time and no id, the rows look like the waypoints of one node; if each row is a node, add an id column")
	}
	return c, nil
}

func findAxis(header, names []string) (axis, error) {
	found, unsure := axis{index: -1, metres: 1}, ""
	for _, name := range names {
		for i, column := range header {
			w := words(column)
			if len(w) == 0 || w[0] != name {
				continue
			}
			unit := strings.Join(w[1:], " ")
			metres, known := metresPer[unit]
			switch {
			case inDegrees(column):
				return found, degreesError(column)
			case !known && len(words(input.Key(column))) > 1:
				// Another quantity, such as x_velocity, or a unit that is not known.
				if name == names[0] {
					unsure = column
				}
				continue
			case !known && unit != "":
				return found, fmt.Errorf("the unit of column %q is not known; use m, km, cm, mm, ft, yd or mi", column)
			case found.index >= 0:
				return found, fmt.Errorf("columns %q and %q both give %s; rename one", header[found.index], column, names[0])
			case !known:
				metres = 1
			}
			found = axis{i, metres, known}
		}
		if found.index >= 0 {
			return found, nil
		}
	}
	if unsure != "" {
		return found, fmt.Errorf(`column %q may or may not be the coordinate; call it "%s (m)" if it is, and something else if not`, unsure, names[0])
	}
	return found, nil
}

// words returns the words of a column's name that carry meaning: "Pos X [km]"
// gives x and km.
func words(column string) []string {
	all := strings.FieldsFunc(strings.ToLower(column), func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '°'
	})
	var kept []string
	for i, word := range all {
		// At the end, "in" is inches and not the "in" of "x in km".
		if !slices.Contains(fillers, word) || word == "in" && i == len(all)-1 {
			kept = append(kept, word)
		}
	}
	return kept
}

func inDegrees(column string) bool {
	return slices.ContainsFunc(words(column), func(w string) bool { return slices.Contains(degrees, w) })
}

func degreesError(column string) error {
	return fmt.Errorf("column %q is longitude or latitude, and positions must be x and y in metres; %s", column, projectFirst)
}

// byPosition reads a table without a header, if its values leave one reading.
func byPosition(file string, rows []input.Row) (columns, error) {
	const fix = `add a header such as "id,x,y" or "x,y,z" (a movement file goes to mobility.file)`
	width := len(rows[0].Cells)
	for _, row := range rows {
		if len(row.Cells) != width {
			return columns{}, fmt.Errorf("%s:%d: this row has %d values and line %d has %d; correct it, or %s", file, row.Line, len(row.Cells), rows[0].Line, width, fix)
		}
	}
	switch width {
	case 2:
		return at(-1, 0, 1, -1), nil
	case 3:
		first, last := profile(rows, 0), profile(rows, 2)
		switch {
		case first.text, first.counts && len(rows) >= 3 && !last.constant:
			return at(0, 1, 2, -1), nil
		case first.fractions && last.fractions, (first.fractions || first.repeats) && !first.constant && last.constant:
			return at(-1, 0, 1, 2), nil
		}
	}
	return columns{}, fmt.Errorf("%s:%d: there is no header to say which of the %d columns are x and y; %s", file, rows[0].Line, width, fix)
}

// traits tell a column of ids from one of coordinates.
type traits struct {
	text, constant     bool // of every cell
	counts             bool // 0, 1, 2... or 1, 2, 3...
	fractions, repeats bool // of some cell
}

func profile(rows []input.Row, column int) traits {
	first := rows[0].Cells[column]
	t := traits{text: true, constant: true, counts: first.Number == 0 || first.Number == 1}
	seen := map[string]bool{}
	for i, row := range rows {
		cell := row.Cells[column]
		t.text = t.text && !cell.IsNumber
		t.constant = t.constant && cell == first
		t.counts = t.counts && cell.IsNumber && cell.Number == first.Number+float64(i)
		t.fractions = t.fractions || cell.Number != math.Trunc(cell.Number)
		t.repeats = t.repeats || seen[cell.Text]
		seen[cell.Text] = true
	}
	return t
}
