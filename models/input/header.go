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
	"timestamp", "bytes", "length",
}

func isUsual(cell Cell) bool {
	word, _, _ := strings.Cut(Key(cell.Text), "_")
	return slices.Contains(usualNames, word)
}

// usualShare is the share of a row's cells that begin with a usual name.
func usualShare(row Row) float64 {
	n := 0
	for _, cell := range row.Cells {
		if isUsual(cell) {
			n++
		}
	}
	return float64(n) / float64(len(row.Cells))
}

// splitHeader divides rows into a title, which it drops, a header and the data.
func splitHeader(rows []Row, comments []comment, delimiter byte) (*Table, error) {
	s := shapeOf(rows)
	header, err := s.findHeader(rows, delimiter)
	switch {
	case err != nil:
		return nil, err
	case header >= 0:
		return &Table{Columns: texts(rows[header]), Rows: rows[header+1:]}, nil
	case !hasNumber(rows[0]):
		return nil, lineError(rows[0].Line, `%.60q is neither a row nor a header for the %d columns below. If it is a title, start it with "# " or add a header; if the table has one column, put a line "sep=;" above it`, rows[0].Cells[0].Text, s.width)
	}
	return &Table{Columns: commentedHeader(comments, rows[0].Line, s.width, delimiter), Rows: rows}, nil
}

// findHeader chooses among the lines of words above the data, or returns -1.
func (s shape) findHeader(rows []Row, delimiter byte) (int, error) {
	first := s.firstData(rows)
	header, tied, narrow, best := -1, -1, -1, -1
	for i, row := range rows[:first] {
		switch {
		case hasNumber(row):
		case len(row.Cells) < s.width:
			if len(row.Cells) > 1 {
				narrow = i
			}
		case first == len(rows):
			return i, nil // in a table of words, nothing tells a header from a row
		default:
			if score := s.headerScore(row, delimiter); score > best {
				header, tied, best = i, -1, score
			} else if score == best && tied < 0 {
				tied = i
			}
		}
	}
	switch {
	case header < 0:
		return narrow, nil
	case tied >= 0 && best < 2 && (delimiter == blanks || !looksLikeNames(rows[header])):
		return 0, lineError(rows[header].Line, `either this line or line %d could be the header; start a title with "# " and leave a missing number empty, or set header = true if the first row is it`, rows[tied].Line)
	}
	return header, nil
}

// headerScore counts 2 for each usual name above a column of numbers, where no
// row of data would have it.
func (s shape) headerScore(row Row, delimiter byte) (score int) {
	for _, column := range s.numeric {
		if isUsual(row.Cells[column]) {
			score += 2
		}
	}
	// Split at spaces, any long title is wide enough, but few fit exactly.
	if delimiter == blanks && len(row.Cells) == s.width {
		score++
	}
	return score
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
			if len(row.Cells) == width && !hasNumber(row) && (usualShare(row) == 1 || d == delimiter && d != blanks && width > 1 && looksLikeNames(row)) {
				return texts(row)
			}
		}
	}
	return nil
}

// looksLikeNames tells "load,delay" from "made by hand, in May".
func looksLikeNames(row Row) bool {
	return usualShare(row) >= 0.5 || !slices.ContainsFunc(row.Cells, func(c Cell) bool { return strings.Contains(c.Text, " ") })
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
