package input

import (
	"cmp"
	"fmt"
	"strings"
	"unicode"

	"github.com/airtime/airtime/models/setting"
)

// Table is the content of a file of delimited text.
type Table struct {
	// Columns holds the header as written, and is nil if there is none. Names
	// may be empty or repeat.
	Columns []string
	Rows    []Row
}

// Row is a line with at least one value. Empty cells at its end are left out, so
// it may be shorter than the header. It is never longer.
type Row struct {
	// Line is where the row starts in the file, counted from 1.
	Line  int
	Cells []Cell
}

// Cell is one value.
type Cell struct {
	// Text is the value as written, without quotes and surrounding space.
	Text string
	// Number is finite. It is 0 unless IsNumber.
	Number   float64
	IsNumber bool
}

// maxCells keeps a table within about a gigabyte of memory.
const maxCells = 20_000_000

// lineError is a fault at a line of the file that is being read.
func lineError(line int, format string, args ...any) error {
	return fmt.Errorf("%d: %s", line, fmt.Sprintf(format, args...))
}

// ReadTable reads a table whose delimiter, header and decimal mark are found
// from its content. It leaves out only empty rows, comments and a title above
// the header. docs/reference/input-files.md gives the rules.
func ReadTable(f setting.File) (*Table, error) { return readTable(f, Hints{}, true) }

func parseTable(f setting.File, text string, hints Hints, keepNumbers bool) (*Table, error) {
	s := newScanner(text)
	if err := refuseMarkup(s); err != nil {
		return nil, err
	}
	if s.delimiter == undecided {
		s.delimiter = findDelimiter(s)
	}
	rows, comments, err := s.scan(maxCells)
	if err != nil {
		return nil, err
	}
	if len(rows) == 0 {
		return nil, lineError(1, "the file is empty or has only comments")
	}
	table, err := hints.divide(f, rows, comments, s.delimiter, keepNumbers)
	if err != nil {
		return nil, err
	}
	if err := cmp.Or(refuseRaggedRows(table, s.delimiter), refuseHashRows(table, comments, s.delimiter), refuseTotals(table.Rows)); err != nil {
		return nil, err
	}
	return table, cmp.Or(resolveMarks(table.Rows, s.delimiter), hints.rename(table))
}

// Key returns a column's name as a plain identifier: in lower case, without a
// unit in brackets, and with "_" between words. "X (m)" gives "x", and
// "node code" gives "node_code".
func Key(column string) string {
	if i := strings.IndexAny(column, "(["); i > 0 {
		if n := strings.LastIndexAny(column, ")]"); n > i {
			column = column[:i] + " " + column[n+1:]
		}
	}
	return strings.Join(strings.FieldsFunc(strings.ToLower(column), func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r)
	}), "_")
}
