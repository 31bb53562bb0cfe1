package layout

import (
	"errors"
	"fmt"
	"math"

	"github.com/airtime/airtime/models/input"
	"github.com/airtime/airtime/models/internal/tabular"
)

func findColumns(file string, table *input.Table) (tabular.Positions, error) {
	if table.Columns == nil {
		return byPosition(file, table.Rows)
	}
	c, err := tabular.FindPositions(table.Columns)
	if err == nil && c.ID < 0 {
		if time, _ := tabular.FindTime(table.Columns); time.Index >= 0 {
			err = errors.New("with a time and no id, the rows look like the waypoints of one node, which go to mobility.file; if each row is a node, add an id column")
		}
	}
	if err != nil {
		err = fmt.Errorf("%s: header above line %d: %w", file, table.Rows[0].Line, err)
	}
	return c, err
}

// byPosition reads a table without a header, if its values leave one reading.
func byPosition(file string, rows []input.Row) (tabular.Positions, error) {
	const fix = `add a header such as "id,x,y" or "x,y,z" (a movement file goes to mobility.file)`
	width := len(rows[0].Cells)
	for _, row := range rows {
		if len(row.Cells) != width {
			return tabular.Positions{}, fmt.Errorf("%s:%d: this row has %d values and line %d has %d; correct it, or %s", file, row.Line, len(row.Cells), rows[0].Line, width, fix)
		}
	}
	switch width {
	case 2:
		return tabular.PositionsAt(-1, 0, 1, -1), nil
	case 3:
		first, last := profile(rows, 0), profile(rows, 2)
		switch {
		case first.text, first.counts && len(rows) >= 3 && !last.constant:
			return tabular.PositionsAt(0, 1, 2, -1), nil
		case first.fractions && last.fractions, (first.fractions || first.repeats) && !first.constant && last.constant:
			return tabular.PositionsAt(-1, 0, 1, 2), nil
		}
	}
	return tabular.Positions{}, fmt.Errorf("%s:%d: there is no header to say which of the %d columns are x and y; %s", file, rows[0].Line, width, fix)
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
