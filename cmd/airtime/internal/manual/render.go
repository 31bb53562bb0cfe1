package manual

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"
)

// WriteText writes the entry for a terminal.
func (e Entry) WriteText(w io.Writer) {
	fmt.Fprintf(w, "%s\n%s\n", e.Usage, e.Help)
	width := 0
	for _, row := range e.Rows {
		width = max(width, len(row.Name))
	}
	for i, row := range e.Rows {
		facts := []string{row.Type, row.Allowed, row.Default}
		if row.Default != "" && row.Default != "required" {
			facts[2] = "default: " + row.Default
		}
		lines := present(row.Help, strings.Join(present(facts...), "; "))
		if i == 0 {
			fmt.Fprintln(w)
		}
		fmt.Fprintf(w, "  %-*s  %s\n", width, row.Name, strings.Join(lines, "\n"+strings.Repeat(" ", width+6)))
	}
}

func present(texts ...string) []string {
	return slices.DeleteFunc(texts, func(s string) bool { return s == "" })
}

// WriteList writes a line for each entry.
func (s Section) WriteList(w io.Writer) {
	fmt.Fprintf(w, "%s\n", s.Title)
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	for _, e := range s.Entries {
		fmt.Fprintf(table, "  %s\t%s\n", e.Name, e.Summary())
	}
	table.Flush()
}

// WriteMarkdown writes the section for the docs. Entries without rows share one
// table.
func (s Section) WriteMarkdown(w io.Writer) {
	fmt.Fprintf(w, "\n## %s\n", s.Title)
	var plain [][]string
	for _, e := range s.Entries {
		if e.Rows == nil {
			plain = append(plain, []string{"`" + e.Usage + "`", e.Help})
		}
	}
	writeTable(w, []string{"Name", "Meaning"}, plain)
	for i, e := range s.Entries {
		if e.Rows == nil {
			continue
		}
		fmt.Fprintf(w, "\n### %s\n\n%s\n", e.Name, strings.ReplaceAll(e.Help, "\n", "\n\n"))
		own := e.Rows
		if base, ok := e.base(s.Entries[:i]); ok {
			own = own[:len(own)-len(base.Rows)]
			fmt.Fprintf(w, "\nIt also has all the settings of [%s](#%s).\n", base.Name, strings.ReplaceAll(base.Name, ".", ""))
		}
		var rows [][]string
		for _, row := range own {
			rows = append(rows, []string{"`" + row.Name + "`", row.Type, row.Default, row.Allowed, row.Help})
		}
		writeTable(w, []string{"Name", "Type", "Default", "Allowed", "Meaning"}, rows)
	}
}

// base finds the entry that e extends: one with whose rows e's own end, as those of
// mac.psm end with mac.dcf's. A few shared rows are quicker to read than a link.
func (e Entry) base(earlier []Entry) (Entry, bool) {
	const fewRows = 10
	for _, other := range earlier {
		extra := len(e.Rows) - len(other.Rows)
		if len(other.Rows) > fewRows && extra > 0 && slices.Equal(e.Rows[extra:], other.Rows) {
			return other, true
		}
	}
	return Entry{}, false
}

// writeTable leaves out the columns that are empty throughout.
func writeTable(w io.Writer, header []string, rows [][]string) {
	if rows == nil {
		return
	}
	fmt.Fprintln(w)
	for _, line := range slices.Concat([][]string{header, slices.Repeat([]string{"---"}, len(header))}, rows) {
		for c, cell := range line {
			if slices.ContainsFunc(rows, func(row []string) bool { return row[c] != "" }) {
				fmt.Fprintf(w, "| %s ", strings.ReplaceAll(cell, "|", `\|`))
			}
		}
		fmt.Fprintln(w, "|")
	}
}
