package input

import (
	"slices"
	"strings"
)

// refuseMarkup stops formats that would otherwise split into plausible cells.
func refuseMarkup(s scanner) error {
	start := strings.TrimLeftFunc(s.rest, isPadding)
	array, isArray := strings.CutPrefix(start, "[")
	switch {
	case strings.HasPrefix(start, "<?xml"), strings.HasPrefix(start, "<!"), strings.HasPrefix(start, "<html"):
		return lineError(1, "this is XML or HTML, not a table; save it as CSV")
	case strings.HasPrefix(start, "{"), isArray && strings.IndexAny(strings.TrimSpace(array), "[{") == 0:
		return lineError(1, "this looks like JSON, not a table; save it as CSV")
	}
	return nil
}

// refuseRaggedRows stops at a row whose values cannot be matched to the columns.
func refuseRaggedRows(table *Table, delimiter byte) error {
	if table.Columns == nil {
		return nil
	}
	for _, row := range table.Rows {
		n, first := len(row.Cells), table.Rows[0]
		switch {
		case n > len(table.Columns):
			hint := "name every column, and quote values that hold the delimiter"
			if delimiter == ',' {
				hint += "; decimal commas need quotes, or semicolons between the values"
			}
			return lineError(row.Line, "this row has %d values, but the header has %d; %s", n, len(table.Columns), hint)
		case delimiter == blanks && n != len(first.Cells):
			return lineError(row.Line, "this row has %d values and line %d has %d, and spaces do not show which is missing; fill it in, or use commas", n, first.Line, len(first.Cells))
		}
	}
	return nil
}

// refuseHashRows stops at a line such as "#3,10,20", which is a row that was
// commented out or one whose first value is "#3" or Excel's "#N/A".
func refuseHashRows(table *Table, comments []comment, delimiter byte) error {
	if len(table.Rows) == 0 {
		return nil
	}
	s := shapeOf(table.Rows)
	for _, c := range comments {
		if len(c.text) < 2 || c.text[0] != '#' || strings.ContainsAny(c.text[1:2], " \t#") {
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

// refuseTotals stops at a spreadsheet's summary line, which would otherwise
// become one more node or flow.
func refuseTotals(rows []Row) error {
	if len(rows) < 2 {
		return nil
	}
	last := rows[len(rows)-1]
	label := last.Cells[slices.IndexFunc(last.Cells, func(c Cell) bool { return c.Text != "" })].Text
	summaries := []string{"total", "totals", "grand_total", "sum", "average", "mean", "summe", "gesamt", "totale"}
	if hasNumber(last) && slices.Contains(summaries, Key(label)) {
		return lineError(last.Line, "the last row, %.40q, looks like a summary of the others; remove it, or rename it if it is data", label)
	}
	return nil
}
