package layout

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/airtime/airtime/models/input"
	"github.com/airtime/airtime/models/internal/tabular"
)

func (f File) findColumns(table *input.Table) (tabular.Positions, error) {
	name, top := f.File.Name, table.Rows[0].Line
	if table.Columns == nil {
		if f.ID != "" || f.Degrees != nil && *f.Degrees {
			return tabular.Positions{}, tabular.AtLine(name, top, errors.New(`there is no header to say which column is which; set columns, such as { "id", "lat", "lon" }`))
		}
		return byPosition(name, table.Rows)
	}
	c, err := tabular.FindPositions(table.Columns, f.Degrees)
	if err == nil {
		c.ID, err = tabular.FindID(table.Columns, f.ID)
	}
	if err == nil && c.ID < 0 && f.ID == "" {
		if time, _ := tabular.FindTime(table.Columns); time.Index >= 0 {
			err = errors.New(`with a time and no id, the rows look like the waypoints of one node, which go to mobility.file; if each row is a node, set id to a column or to "none"`)
		} else {
			c.ID = f.guessID(table, c)
		}
	}
	if err != nil {
		err = fmt.Errorf("%s: header above line %d: %w", name, top, err)
	}
	return c, err
}

// guessID looks for ids under an unusual name. It takes a first column that is named
// for a kind of node, and warns of any other that might be meant.
func (f File) guessID(table *input.Table, c tabular.Positions) int {
	if index := traitsOf(table.Rows, 0); table.Columns[0] == "" && index.text && !index.repeats && !index.missing {
		f.File.Warn(table.Rows[0].Line, `the first column has no name, so the nodes are numbered in order, but it might name them; set columns = { "id", "%s" }, or id = "none"`, strings.Join(table.Columns[1:], `", "`))
		return -1
	}
	devices := tabular.DeviceColumns(table.Columns)
	var possible []int
	for i, column := range table.Columns {
		if c.Uses(i) || column == "" {
			continue
		}
		switch t, device := traitsOf(table.Rows, i), slices.Contains(devices, i); {
		case t.repeats || t.missing || t.fractions:
		case t.counts && table.Rows[0].Cells[i].Text == "1":
			if device || i == 0 {
				return -1 // the nodes are numbered so anyway
			}
		case device && i == 0:
			return i
		case device, len(table.Rows) > 1 && (i == 0 || t.text || strings.HasSuffix(input.Key(column), "id")):
			possible = append(possible, i)
		}
	}
	if len(possible) > 0 {
		f.File.Warn(table.Rows[0].Line, `no column is called id, so the nodes are numbered in order, but %.40q might name them; set id = %[1]q, or id = "none"`, table.Columns[possible[0]])
	}
	return -1
}

// byPosition reads a table without a header, if its values leave one reading.
func byPosition(file string, rows []input.Row) (tabular.Positions, error) {
	const fix = `add a header such as "id,x,y" or "x,y,z", or give those names in the setting columns (a movement file goes to mobility.file)`
	width := len(rows[0].Cells)
	for _, row := range rows {
		if len(row.Cells) != width {
			return tabular.Positions{}, tabular.AtLine(file, row.Line, fmt.Errorf("this row has %d values and line %d has %d; correct it, or %s", len(row.Cells), rows[0].Line, width, fix))
		}
	}
	switch width {
	case 2:
		return tabular.PositionsAt(-1, 0, 1, -1), nil
	case 3:
		first, last := traitsOf(rows, 0), traitsOf(rows, 2)
		switch {
		case first.text, first.counts && len(rows) >= 3 && !last.constant:
			return tabular.PositionsAt(0, 1, 2, -1), nil
		case first.fractions && last.fractions, (first.fractions || first.repeats) && !first.constant && last.constant:
			return tabular.PositionsAt(-1, 0, 1, 2), nil
		}
	}
	return tabular.Positions{}, tabular.AtLine(file, rows[0].Line, fmt.Errorf("there is no header to say which of the %d columns are x and y; %s", width, fix))
}

// traits tell a column of ids from one of coordinates.
type traits struct {
	text, constant              bool // of every cell
	counts                      bool // 0, 1, 2... or 1, 2, 3...
	fractions, repeats, missing bool // of some cell
}

func traitsOf(rows []input.Row, column int) traits {
	if slices.ContainsFunc(rows, func(row input.Row) bool { return column >= len(row.Cells) }) {
		return traits{missing: true}
	}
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
		t.missing = t.missing || cell.Text == "" || strings.Contains(cell.Text, "\n")
		seen[cell.Text] = true
	}
	return t
}
