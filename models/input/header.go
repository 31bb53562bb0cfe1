package input

import (
	"slices"
	"strings"
)

// shape is what a table's rows of data look like.
type shape struct {
	width   int   // the commonest
	numeric []int // the columns that mostly hold numbers
}

// shapeOf judges by the later half of the first rows, to be clear of any title.
func shapeOf(rows []Row) shape {
	rows = rows[:min(len(rows), 200)]
	rows = rows[len(rows)/2:]
	var s shape
	widths := map[int]int{}
	for _, row := range rows {
		n := len(row.Cells)
		widths[n]++
		if widths[n] > widths[s.width] || widths[n] == widths[s.width] && n > s.width {
			s.width = n
		}
	}
	for column := range s.width {
		numbers := 0
		for _, row := range rows {
			if column < len(row.Cells) && row.Cells[column].IsNumber {
				numbers++
			}
		}
		if 2*numbers >= len(rows) {
			s.numeric = append(s.numeric, column)
		}
	}
	return s
}

// firstData returns the index of the first row that is surely data, or len(rows).
func (s shape) firstData(rows []Row) int {
	if len(s.numeric) > 0 {
		for i, row := range rows {
			if !slices.ContainsFunc(s.numeric, func(c int) bool { return c >= len(row.Cells) || !row.Cells[c].IsNumber }) {
				return i
			}
		}
	}
	return len(rows)
}

func hasNumber(row Row) bool {
	return slices.ContainsFunc(row.Cells, func(c Cell) bool { return c.IsNumber })
}

// usualNames tell a header from a title that happens to have as many cells.
var usualNames = []string{
	"x", "y", "z", "id", "name", "node", "t", "time", "src", "dst", "from", "to", "size",
	"lat", "latitude", "lon", "long", "lng", "longitude", "easting", "northing",
}

// familiarity is the share of a row's cells that begin with a usual name.
func familiarity(row Row) float64 {
	n := 0
	for _, cell := range row.Cells {
		if word, _, _ := strings.Cut(Key(cell.Text), "_"); slices.Contains(usualNames, word) {
			n++
		}
	}
	return float64(n) / float64(len(row.Cells))
}

// splitHeader divides rows into a title, which it drops, a header and the data.
func splitHeader(rows []Row, comments []comment, delimiter byte) (*Table, error) {
	s := shapeOf(rows)
	first := s.firstData(rows)
	// Without numbers to go by, every row is like a header, and the first that is
	// wide enough must be taken.
	wordsOnly := first == len(rows)
	header, narrow, best := -1, -1, -1.0
	for i, row := range rows[:first] {
		switch {
		case hasNumber(row):
		case len(row.Cells) >= s.width:
			// On a tie the earlier line wins, so that no row is lost; but with spaces
			// as the delimiter any sentence is wide enough.
			if f := familiarity(row); f > best || f == best && delimiter == blanks {
				header, best = i, f
			}
		case len(row.Cells) > 1:
			narrow = i
		}
		if wordsOnly && header >= 0 {
			break
		}
	}
	if header < 0 {
		header = narrow
	}
	switch {
	case header >= 0:
		return &Table{Columns: texts(rows[header]), Rows: rows[header+1:]}, nil
	case !hasNumber(rows[0]):
		return nil, lineError(rows[0].Line, `%.60q is neither a row nor a header for the %d columns below. If it is a title, start it with "# " or add a header; if it heads one column with decimal commas, put a line "sep=;" above it`, rows[0].Cells[0].Text, s.width)
	}
	return &Table{Columns: commentedHeader(comments, rows[0].Line, s.width, delimiter), Rows: rows}, nil
}

// commentedHeader finds a header such as "# x y", which NumPy and gnuplot write.
// To ignore it would be to read "# y x" or "# lon lat" as x and y.
func commentedHeader(comments []comment, firstRow, width int, delimiter byte) []string {
	for _, c := range slices.Backward(comments) {
		if c.line > firstRow {
			continue
		}
		// Prose splits at spaces too, so there every word must be a usual name.
		for _, d := range []byte{delimiter, ',', blanks} {
			row := c.asRow(d)
			if len(row.Cells) == width && !hasNumber(row) && (familiarity(row) == 1 || d == delimiter && d != blanks && width > 1 && isTerse(row)) {
				return texts(row)
			}
		}
	}
	return nil
}

// isTerse tells "load,delay" from "made by hand, in May".
func isTerse(row Row) bool {
	return familiarity(row) >= 0.5 || !slices.ContainsFunc(row.Cells, func(c Cell) bool { return strings.Contains(c.Text, " ") })
}

// refuseHashRows stops at a line such as "#3,10,20", which is a row that was
// commented out or one whose first value is "#3" or Excel's "#N/A".
func refuseHashRows(table *Table, comments []comment, delimiter byte) error {
	if len(table.Rows) == 0 {
		return nil
	}
	s := shapeOf(table.Rows)
	for _, c := range comments {
		if len(c.text) < 2 || c.text[0] != '#' || strings.Contains(" \t#", c.text[1:2]) {
			continue
		}
		row := c.asRow(delimiter)
		if len(row.Cells) == s.width && (hasNumber(row) || isSpreadsheetError(c.text)) {
			return lineError(c.line, `%.60q could be a comment or a row; put a space after the # of a comment, or quotes around a value that starts with #`, c.text)
		}
	}
	return nil
}

func isSpreadsheetError(line string) bool {
	return slices.ContainsFunc([]string{"#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NUM!", "#NAME?"},
		func(code string) bool { return strings.HasPrefix(line, code) })
}

// asRow returns the cells after the comment's mark, or none if they are malformed.
func (c comment) asRow(delimiter byte) Row {
	s := scanner{rest: strings.TrimLeft(c.text, "#%/ \t"), delimiter: delimiter}
	cells, _ := s.row(nil, sampleCells)
	return Row{c.line, cells}
}

func texts(row Row) []string {
	list := make([]string, len(row.Cells))
	for i, cell := range row.Cells {
		list[i] = cell.Text
	}
	return list
}
