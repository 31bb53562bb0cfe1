package layout

import (
	"math"
	"slices"

	"github.com/airtime/airtime/models/record"
	"github.com/airtime/airtime/models/units"
	"github.com/airtime/airtime/traces/internal/columnar"
)

// ColumnsOfValue is ParamColumns for a value that is given as text.
func ColumnsOfValue(p Param, text string) []record.Value {
	return ParamColumns(p.Name, p.Parse(text), p.Default)
}

// ParamColumns returns a parameter as the table runs holds it. A quantity such as
// "200kbps" gets a second column with its number, named for the unit.
func ParamColumns(name string, value, preset any) []record.Value {
	columns := []record.Value{{Name: name, Value: value}}
	text, isText := value.(string)
	if !isText {
		return columns
	}
	dimension := units.Recognize(text)
	if presetText, ok := preset.(string); ok && dimension == nil {
		dimension = units.Recognize(presetText)
	}
	if dimension == nil {
		return columns
	}
	number := math.NaN()
	if x, err := dimension.Parse(text); err == nil {
		number = dimension.Tabulate(x)
	}
	return append(columns, record.Value{Name: name + "_" + dimension.Suffix, Value: number})
}

// ColumnsOfParams lists the columns that the parameters take at any point.
func ColumnsOfParams(d *Design) []record.Column {
	var columns []record.Column
	for _, p := range d.Params {
		seen := map[string]bool{}
		for point := range d.Points {
			text := d.Text(point, p.Name)
			if seen[text] {
				continue
			}
			seen[text] = true
			for _, v := range ColumnsOfValue(p, text) {
				if columnar.ColumnIndex(columns, v.Name) < 0 {
					columns = append(columns, record.Column{Name: v.Name, Type: v.Type()})
				}
			}
			if p.Type != record.String.String() || !slices.Contains(d.Varied, p.Name) {
				break
			}
		}
	}
	return columns
}

// ColumnsOfRuns lists the columns that runs starts with, after run_id.
func ColumnsOfRuns(d *Design) []record.Column {
	fixed, _, _ := RunRow(Run{Status: StatusOK})
	columns := slices.Concat(fixed.Columns, ColumnsOfParams(d))
	for _, name := range d.StandardMetrics {
		columns = append(columns, record.Column{Name: name, Type: record.Float})
	}
	return columns
}
