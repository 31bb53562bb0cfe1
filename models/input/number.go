package input

import (
	"regexp"
	"strconv"
	"strings"
)

func isDigit(c byte) bool { return c >= '0' && c <= '9' }

// grouped matches numbers whose thousands are marked beyond doubt: by a
// character that is never a decimal mark, or by one mark when both are there.
var grouped = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}(?:` +
	`(?:(,)\d{3})+\.\d+|(?:(\.)\d{3})+,\d+|(?:( )\d{3})+[.,]\d+|(?:(['’\x{a0}\x{2009}\x{202f}])\d{3})+(?:[.,]\d+)?)$`)

// newCell reads a lone point or comma as the decimal mark. Whether that holds
// for "1,234" depends on the rest of the table: see resolveMarks.
func newCell(text string) Cell {
	plain := strings.Replace(text, "−", "-", 1)
	if plain == "" || !isDigit(plain[0]) && !strings.ContainsAny(plain[:1], "+-.") {
		return Cell{Text: text}
	}
	v, ok := Decimal(plain)
	if !ok {
		if m := grouped.FindStringSubmatch(plain); m != nil {
			v, ok = Decimal(strings.ReplaceAll(plain, m[1]+m[2]+m[3]+m[4], ""))
		}
	}
	return Cell{text, v, ok}
}

// Decimal reads a number with a decimal point or comma. It is stricter than
// ParseFloat, which also takes NaN, Inf and hexadecimal.
func Decimal(text string) (float64, bool) {
	if strings.Trim(text, "0123456789+-.,eE") != "" || strings.HasSuffix(text, ",") || strings.HasPrefix(text, ",") {
		return 0, false
	}
	v, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
	if err != nil {
		return 0, false
	}
	return v, true
}

// markOf returns a number's decimal mark, or 0. It is doubtful if it could as
// well mark thousands.
func markOf(cell Cell) (mark byte, doubtful bool) {
	text := strings.TrimLeft(cell.Text, "+-−")
	i := strings.LastIndexAny(text, ".,")
	if !cell.IsNumber || i < 0 {
		return 0, false
	}
	return text[i], i >= 1 && i <= 3 && text[0] != '0' && len(text) == i+4 && countDigits(text) == i+3
}

// Doubtful reports whether the cell is a number such as "1,234", whose mark taken
// alone could stand for decimals or for thousands.
//
// Deprecated: It serves Airtime's own readers. ReadTable resolves such numbers, or fails.
func (c Cell) Doubtful() bool {
	_, doubtful := markOf(c)
	return doubtful
}

// markUsage is what a table shows about one of the marks "." and ",".
type markUsage struct {
	used      bool // as the last mark of some number
	decimal   bool // beyond doubt
	thousands bool // beyond doubt
}

// resolveMarks decides what "1,234" and "1.234" mean from the table's other
// numbers, and fails if they do not tell.
func resolveMarks(rows []Row, delimiter byte) error {
	var point, comma markUsage
	pair := func(mark byte) (own, other *markUsage) {
		if mark == ',' {
			return &comma, &point
		}
		return &point, &comma
	}
	for _, row := range rows {
		for _, cell := range row.Cells {
			if mark, doubtful := markOf(cell); mark != 0 {
				own, other := pair(mark)
				own.used, own.decimal = true, own.decimal || !doubtful
				other.thousands = other.thousands || strings.Contains(cell.Text, ".") && strings.Contains(cell.Text, ",")
			}
		}
	}
	for _, row := range rows {
		for i, cell := range row.Cells {
			mark, doubtful := markOf(cell)
			if !doubtful {
				continue
			}
			own, other := pair(mark)
			// Programs write points; and spreadsheets put semicolons between values
			// because the comma is their decimal mark.
			usual := mark == '.' || delimiter == ';'
			switch {
			case own.thousands && !own.decimal:
				row.Cells[i].Number = newCell(strings.Replace(cell.Text, string(mark), "", 1)).Number
			case own.decimal && !other.decimal, usual && !other.used, mark == '.' && own.decimal && !own.thousands:
			default:
				return lineError(row.Line, "in %q the %q could mark decimals or thousands; write the table's numbers with decimal points and without thousands marks", cell.Text, string(mark))
			}
		}
	}
	return nil
}
