package input

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/airtime/airtime/models/setting"
)

// Hints are the settings that settle what a reader of tables would otherwise guess.
type Hints struct {
	Encoding string   `name:"encoding" auto:"UTF-8 or UTF-16, or else Windows-1252 with a warning" help:"the file's code page, such as \"windows-1251\" or \"shift_jis\""`
	Header   *bool    `name:"header" auto:"from the content" help:"whether a table's first row is its header"`
	Columns  []string `name:"columns" auto:"the header" help:"names for a table's columns from the left, in place of any header; \"\" is a column to ignore"`
}

// ReadTableWith is ReadTable with some of its guesses settled. It also leaves out a
// first row that is most likely the header that pandas gives unnamed columns.
func ReadTableWith(f setting.File, hints Hints) (*Table, error) { return readTable(f, hints, false) }

// readTable keeps any first row of numbers if asked to, since a caller that counts rows
// may allow for it.
func readTable(f setting.File, hints Hints, keepNumbers bool) (*Table, error) {
	f, err := Recode(f, hints.Encoding)
	if err != nil {
		return nil, err
	}
	text, err := Text(f)
	if err != nil {
		return nil, err
	}
	table, err := parseTable(f, text, hints, keepNumbers)
	if err != nil {
		return nil, fmt.Errorf("%s:%w", f.Name, err)
	}
	return table, nil
}

// divide tells the header from the data.
func (h Hints) divide(f setting.File, rows []Row, comments []comment, delimiter byte, keepNumbers bool) (*Table, error) {
	first, rest := rows[0], rows[1:]
	switch {
	case h.Header != nil && !*h.Header:
		return &Table{Columns: commentedHeader(comments, first.Line, shapeOf(rows).width, delimiter), Rows: rows}, nil
	case isPandasHeader(first) && (h.Header != nil || first.Cells[0].Text == "" && !keepNumbers):
		return h.belowPandasHeader(first, rest), nil
	case h.Header != nil:
		return &Table{Columns: texts(first), Rows: rest}, nil
	case isPandasHeader(first) && len(rest) > 0:
		const message = "%q could be a row, or the header that pandas gives unnamed columns, and is taken for %s; set header = true or false"
		written := strings.Join(texts(first), string(delimiter))
		if !keepNumbers && !slices.ContainsFunc(rest, hasInteger) {
			f.Warn(first.Line, message, written, "the header")
			return &Table{Rows: rest}, nil
		}
		f.Warn(first.Line, message, written, "a row")
	}
	return splitHeader(rows, comments, delimiter)
}

// isPandasHeader recognises "0,1,2", and ",0,1,2" above an index.
func isPandasHeader(row Row) bool {
	cells := row.Cells
	if cells[0].Text == "" {
		cells = cells[1:]
	}
	for i, cell := range cells {
		if cell.Text != strconv.Itoa(i) {
			return false
		}
	}
	return len(cells) > 1
}

// hasInteger tells a row from those that pandas writes for floats, as "2.0".
func hasInteger(row Row) bool {
	return slices.ContainsFunc(row.Cells, func(c Cell) bool { return c.IsNumber && !strings.ContainsAny(c.Text, ".,eE") })
}

// belowPandasHeader returns the table under a header that names nothing. It loses pandas'
// index, unless Columns counts that in.
func (h Hints) belowPandasHeader(header Row, rows []Row) *Table {
	if header.Cells[0].Text == "" && len(h.Columns) < len(header.Cells) {
		rows = slices.DeleteFunc(rows, func(row Row) bool { return len(row.Cells) == 1 })
		for i := range rows {
			rows[i].Cells = rows[i].Cells[1:]
		}
	}
	return &Table{Rows: rows}
}

// rename puts Columns in place of the header. Further columns get no name.
func (h Hints) rename(table *Table) error {
	if len(h.Columns) == 0 || len(table.Rows) == 0 {
		return nil
	}
	width := len(table.Columns)
	for _, row := range table.Rows {
		width = max(width, len(row.Cells))
	}
	if len(h.Columns) > width {
		return lineError(table.Rows[0].Line, "columns has %d names, but the table has only %d columns; give one for each, from the left", len(h.Columns), width)
	}
	table.Columns = make([]string, width)
	copy(table.Columns, h.Columns)
	return nil
}
