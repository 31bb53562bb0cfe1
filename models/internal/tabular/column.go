package tabular

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/airtime/airtime/models/input"
)

// Column is where a table holds a quantity, and in which unit.
type Column struct {
	// Index is -1 if the table lacks the column.
	Index int

	name  string
	scale float64 // metres, seconds or bytes per unit; 0 if the header gives no unit
	unix  bool    // its numbers are dates
}

// quantity is how headers name something that has a unit.
type quantity struct {
	names   []string // a later one counts only if no earlier one is there
	fillers []string // words that add nothing
	units   map[string]float64
	base    string // the unit of a column that gives none
	choices string // the units, for a message
}

func (q quantity) find(header []string) (Column, error) {
	found, unsure := Column{Index: -1, name: q.names[0]}, ""
	for _, name := range q.names {
		for i, column := range header {
			w := words(column, q.fillers)
			if len(w) == 0 || w[0] != name {
				continue
			}
			unit := strings.Join(w[1:], " ")
			if _, isUnit := q.units[name]; isUnit && unit == "" {
				unit = name // as in a column called "bytes"
			}
			scale, known := q.units[unit]
			switch {
			case !known && q.base == coordinate.base && inDegrees(column):
				return found, fmt.Errorf("column %q is in degrees, and not a length", column)
			case !known && len(words(input.Key(column), q.fillers)) > 1:
				// Another quantity, such as x_velocity, or a unit that is not known.
				if name == q.names[0] {
					unsure = column
				}
				continue
			case !known && unit != "":
				return found, fmt.Errorf("the unit of column %q is not known; use %s", column, q.choices)
			case found.Index >= 0:
				return found, fmt.Errorf("columns %q and %q both give %s; rename one", header[found.Index], column, found.name)
			}
			found.Index, found.scale = i, scale
		}
		if found.Index >= 0 {
			return found, nil
		}
	}
	if unsure != "" {
		return found, fmt.Errorf(`column %q may or may not be %s; call it "%s (%s)" if it is, and something else if not`, unsure, found.name, found.name, q.base)
	}
	return found, nil
}

// words returns the words of a column's name that carry meaning: "Pos X [km]"
// gives x and km.
func words(column string, fillers []string) []string {
	all := strings.FieldsFunc(strings.ToLower(column), func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '°'
	})
	var kept []string
	for i, word := range all {
		// At the end, "in" is inches and not the "in" of "x in km".
		if !slices.Contains(fillers, word) && (word != "in" || i == len(all)-1) {
			kept = append(kept, word)
		}
	}
	return kept
}

// number returns a row's value in metres, seconds or bytes.
func (c Column) number(row input.Row) (float64, error) {
	switch cell := CellAt(row, c.Index); {
	case cell.Text == "":
		return 0, fmt.Errorf("%s is missing", c.name)
	case !cell.IsNumber:
		return 0, fmt.Errorf("%s is %.40q, which is not a number", c.name, cell.Text)
	case c.isScaled():
		return cell.Number * c.scale, nil
	default:
		return cell.Number, nil
	}
}

func (c Column) isScaled() bool { return c.scale != 0 && c.scale != 1 }

// CellAt returns a row's cell, or an empty one if the row has no such column.
func CellAt(r input.Row, i int) input.Cell {
	if i >= 0 && i < len(r.Cells) {
		return r.Cells[i]
	}
	return input.Cell{}
}
