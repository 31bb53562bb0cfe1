package mobility

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/airtime/airtime/models/internal/tabular"
)

// sumoColumns says where a table has the attributes of one kind of node. SUMO names
// its one set of columns for the first kind that it meets, and xml2csv has a set for each.
type sumoColumns struct {
	kind    string
	indexes map[string]int
}

func (t *sumoTable) columnSets() (sets []sumoColumns) {
	for _, prefix := range []string{"vehicle_", "person_", "container_", ""} {
		set := sumoColumns{cmp.Or(strings.TrimSuffix(prefix, "_"), "vehicle"), map[string]int{}}
		for i, name := range t.names {
			if attribute, ok := strings.CutPrefix(name, prefix); ok {
				set.indexes[attribute] = i
			}
		}
		if _, ok := set.indexes["id"]; ok {
			sets = append(sets, set)
		}
	}
	return sets
}

func (f File) readSUMOTable(t *sumoTable) ([]Track, error) {
	reader, sets, rows := newSUMOReader(f), t.columnSets(), t.reader()
	reader.ids = newIDSet(f)
	if len(sets) == 0 {
		return nil, tabular.AtLine(f.File.Name, t.above, errors.New("there is no column of ids, such as vehicle_id; check --fcd-output.attributes"))
	}
	for {
		row, err := rows.Read()
		if errors.Is(err, io.EOF) {
			return reader.tracks()
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", f.File.Name, err)
		}
		line, _ := rows.FieldPos(0)
		if err := reader.row(t, sets, row, t.above+line); err != nil {
			return nil, tabular.AtLine(f.File.Name, t.above+line, err)
		}
	}
}

func (f *sumoReader) row(t *sumoTable, sets []sumoColumns, row []string, line int) error {
	for i := range row {
		row[i] = trim(row[i])
	}
	for len(row) > 0 && row[len(row)-1] == "" {
		row = row[:len(row)-1]
	}
	switch {
	case len(row) == 0 || strings.HasPrefix(row[0], "# ") || strings.HasPrefix(row[0], "```"):
		return nil
	case len(row) > len(t.names) && f.Columns == nil:
		return fmt.Errorf("this row has %d values, but the header has %d; quote values that hold the delimiter", len(row), len(t.names))
	case slices.ContainsFunc(row, func(cell string) bool { return strings.Contains(cell, "\n") }):
		return errors.New(`a " opens a value and none closes it on this line`)
	}
	cell := func(i int) string {
		if i >= len(row) {
			return ""
		}
		return row[i]
	}
	when := cell(max(slices.Index(t.names, "timestep_time"), slices.Index(t.names, "time")))
	if when == "" && f.noteOptions(t.names, row) {
		return nil
	}
	time, err := tabular.ParseTime(decimalPoint(when))
	if n := len(f.steps); err == nil && (n == 0 || f.steps[n-1].time != time) {
		err = f.begin(time, line)
	}
	if err != nil {
		return err
	}
	return f.addSamples(sets, cell, line)
}

// decimalPoint undoes what a spreadsheet does in much of the world. It leaves "1,234",
// which may mark thousands, to be refused.
func decimalPoint(number string) string {
	number = strings.Replace(number, "−", "-", 1)
	if whole, fraction, ok := strings.Cut(number, ","); ok && (len(fraction) != 3 || strings.TrimLeft(whole, "-") == "0") {
		return whole + "." + fraction
	}
	return number
}

// noteOptions reads a row that xml2csv has made of <metadata>, if this is one.
func (f *sumoReader) noteOptions(names, row []string) (found bool) {
	for i, value := range row[:min(len(row), len(names))] {
		if option, ok := strings.CutSuffix(names[i], "_value"); ok && value != "" {
			f.options[option] = value
		}
		found = found || value != "" && strings.HasPrefix(names[i], "metadata_")
	}
	return found
}

func (f *sumoReader) addSamples(sets []sumoColumns, cell func(int) string, line int) error {
	for n, set := range sets {
		text := func(name string) string {
			if i, ok := set.indexes[name]; ok {
				return cell(i)
			}
			return ""
		}
		id := sumoID{set.kind, text("id")}
		switch {
		case id.id == "" && text("x") == "" && text("y") == "":
			continue
		case len(sets) > 1:
		case text("tag") != "":
			id.kind = text("tag")
		case text("lane") != "":
			id.kind = "vehicle"
		case text("edge") != "" && id.kind == "vehicle":
			id.kind = "person"
		}
		id.id = f.ids.canonical(id.id, line)
		err := f.addSample(id, func(name string) string { return decimalPoint(text(name)) })
		if errors.Is(err, errTwice) {
			// xml2csv repeats a vehicle on the row of each passenger that stands within it.
			if slices.ContainsFunc(sets[n+1:], func(other sumoColumns) bool { return cell(other.indexes["id"]) != "" }) {
				continue
			}
			err = fmt.Errorf("%w; if a person shares its id, have --fcd-output.attributes include lane and edge", err)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
