package mobility

import (
	"encoding/csv"
	"regexp"
	"slices"
	"strings"

	"github.com/airtime/airtime/models/input"
)

// How floating car data in columns is told from a table of waypoints.

// sumoTable is such data. Its rows are streamed, since there may be far more than an
// input.Table holds, and thousands that have nothing but a time.
type sumoTable struct {
	names     []string // in lower case
	delimiter rune
	body      string // the text below the header
	above     int    // lines
}

func (t *sumoTable) reader() *csv.Reader {
	r := csv.NewReader(strings.NewReader(t.body))
	r.Comma, r.FieldsPerRecord, r.LazyQuotes, r.ReuseRecord = t.delimiter, -1, true, true
	r.TrimLeadingSpace = t.delimiter != ' ' && t.delimiter != '\t'
	return r
}

func (t *sumoTable) has(names ...string) bool {
	return !slices.ContainsFunc(names, func(name string) bool { return !slices.Contains(t.names, name) })
}

// cells splits one line.
func cells(line string, delimiter rune) []string {
	row, _ := (&sumoTable{delimiter: delimiter, body: line}).reader().Read()
	for i := range row {
		row[i] = trim(row[i])
	}
	return row
}

const (
	sumoDelimiters = ";,\t|: "
	// titleLines is how far down a header is sought.
	titleLines = 20
)

// sumoHeader finds a header of any of SUMO's styles, or returns nil.
func sumoHeader(text string) *sumoTable {
	for above := 1; above <= titleLines && text != ""; above++ {
		var line string
		line, text, _ = strings.Cut(text, "\n")
		if len(line) > 1<<16 {
			continue
		}
		for _, delimiter := range sumoDelimiters {
			t := &sumoTable{cells(strings.ToLower(line), delimiter), delimiter, text, above}
			for i, name := range t.names {
				t.names[i] = strings.ReplaceAll(name, " ", "_")
			}
			if !strings.HasPrefix(line, "#") && (t.has("timestep_time") && len(t.names) > 1 || t.has("time", "id", "x", "y")) {
				return t
			}
		}
	}
	return nil
}

// sumoRows finds rows of the names given, in place of any header; or else rows of
// SUMO's default attributes, among which the type is the first word after the id.
func sumoRows(text string, given []string) *sumoTable {
	for line := range strings.Lines(text) {
		if len(line) > 1<<16 {
			return nil
		}
		if trim(line) == "" || line[0] == '#' || timeAlone.MatchString(line) {
			continue
		}
		t := &sumoTable{body: text}
		var row []string
		for _, delimiter := range sumoDelimiters[:4] {
			if split := cells(line, delimiter); len(split) > len(row) {
				row, t.delimiter = split, delimiter
			}
		}
		if len(row) < 4 {
			return nil
		}
		if given != nil {
			t.names = strings.Split(strings.ToLower(strings.Join(given, "\n")), "\n")
			if before, after, _ := strings.Cut(text, line); !slices.ContainsFunc(row, isNumber) {
				t.body, t.above = after, 1+strings.Count(before, "\n")
			}
			return t
		}
		word := 2 + slices.IndexFunc(row[2:], func(cell string) bool { return !isNumber(cell) })
		if len(row) < word+5 || word != 5 && word != 6 || !sumoNumber.MatchString(row[word-1]) {
			return nil
		}
		t.names = slices.Concat([]string{"time", "id", "x", "y", "z"}[:word-1], []string{"angle", "type", "speed", "pos", "lane", "edge", "slope"})
		return t
	}
	return nil
}

func isNumber(cell string) bool {
	_, ok := input.Decimal(cell)
	return ok
}

var (
	// timeAlone is the row of an empty timestep.
	timeAlone = regexp.MustCompile(`^"?\d[\d.:]*(?:,\d+)?"?(?:[;,\t| ](?:"")?)*\n?$`)
	// sumoNumber has the decimals that SUMO writes even where they are zero.
	sumoNumber = regexp.MustCompile(`^-?\d+[.,]\d\d+$`)
	// sumoTime has no more than SUMO's milliseconds, whatever --precision says.
	sumoTime = regexp.MustCompile(`^\d+[.,]\d\d\d?$|^\d+(:\d\d)+(\.\d\d\d?)?$`)
)

// findSUMOTable returns nil if the text is not floating car data in columns.
func (f File) findSUMOTable(text string) *sumoTable {
	if f.hasFormat("waypoints") {
		return nil
	}
	t := sumoHeader(text)
	if t == nil || f.Columns != nil {
		t = sumoRows(text, f.Columns)
	}
	switch {
	case t == nil:
		return nil
	case t.has("timestep_time"):
		return t
	case !t.has("time", "id", "x", "y"):
		return nil
	case f.hasFormat("fcd"), f.Gaps != nil, t.hasEmptyStep(), t.has("angle", "pos", "slope"):
		return t
	case !slices.Equal(t.names[:4], []string{"time", "id", "x", "y"}):
		return nil
	case t.has("angle", "type", "speed"), t.has("lane", "pos"), t.has("lane", "edge"), t.has("slope"):
		return t
	}
	// Nothing is left but the style, which a script can have too.
	const message = `this could be SUMO's floating car data, whose nodes come and go, or waypoints, whose nodes are present throughout, and is taken for %s; set format = "fcd" or "waypoints"`
	first := cells(firstLine(t.body), t.delimiter)
	switch {
	case t.delimiter == ';' && len(first) >= 4 && sumoTime.MatchString(first[0]) && sumoNumber.MatchString(first[2]) && strings.Contains(first[2], "."):
		f.File.Warn(t.above+1, message, "the first")
		return t
	case t.has("lane"), t.has("edge"), t.has("angle"), len(first) >= 4 && sumoTime.MatchString(first[0]):
		f.File.Warn(t.above+1, message, "the second")
	}
	return nil
}

func (t *sumoTable) hasEmptyStep() bool {
	if t.names[0] != "time" {
		return false
	}
	blank := "\"\n " + string(t.delimiter)
	for line := range strings.Lines(t.body) {
		_, rest, divided := strings.Cut(line, string(t.delimiter))
		if divided && strings.Trim(rest, blank) == "" && timeAlone.MatchString(line) {
			return true
		}
	}
	return false
}
