package traces

import (
	"math"
	"slices"
	"strconv"

	"github.com/airtime/airtime/models/record"
	"github.com/airtime/airtime/models/units"
)

// Design is what a sweep was last asked to run. Values are text, as --set takes
// them.
type Design struct {
	// ID is random, and tells this sweep from an earlier one in the same place.
	ID string `json:"id"`
	// Command repeats the sweep, from the folder where it was first typed.
	Command string `json:"command"`
	// Binaries has the SHA-256 of each executable that was allowed to add runs.
	Binaries []string `json:"binaries"`
	// Versions lists the releases of those, if there is more than one.
	Versions []string `json:"versions,omitempty"`
	// Modules has the text of each input that is Lua, by its path. The store keeps it.
	Modules map[string]string `json:"-"`
	// Study is nil for a sweep of a plain scenario.
	Study *Study `json:"study,omitempty"`

	Params []Param `json:"params"`
	// Varied names the parameters that differ between points.
	Varied []string `json:"varied"`
	// Baseline holds the values that turn a point into the one it is compared with.
	Baseline map[string]string `json:"baseline,omitempty"`
	// Runs is the number of seeds at each point, counting from 1. With Precision
	// it is the least number, and MaxRuns the greatest.
	Runs      int         `json:"runs"`
	MaxRuns   int         `json:"max_runs"`
	Precision []Precision `json:"precision,omitempty"`
	// Trace names the tables asked for besides the script's choice.
	Trace []string `json:"trace,omitempty"`
	// TimeoutS and MemoryBytes limit each run, unless they are 0.
	TimeoutS    float64 `json:"timeout_s,omitempty"`
	MemoryBytes int64   `json:"memory_bytes,omitempty"`
	// Show names the metrics of most interest, if any were chosen.
	Show []string `json:"show,omitempty"`
	// Figures are those that the study declares.
	Figures []Figure `json:"figures,omitempty"`

	// StandardMetrics are columns of runs even before any run has them.
	StandardMetrics []string `json:"standard_metrics"`
	// StandardTables have the same columns in every run.
	StandardTables []string `json:"standard_tables"`

	// Points holds, for each point, the values of Varied.
	Points [][]string `json:"points"`
}

// Study is the script that made a design.
type Study struct {
	Name   string            `json:"name"`
	Text   string            `json:"text"`
	Params map[string]string `json:"params,omitempty"`
	Inputs []Input           `json:"inputs,omitempty"`
	// Modules is as in Design.
	Modules map[string]string `json:"modules,omitempty"`
}

// Param is a parameter of a sweep's scenario.
type Param struct {
	Name string `json:"name"`
	// Type is "number", "text" or "boolean".
	Type    string `json:"type"`
	Default string `json:"default"`
	// Value is the value at every point, unless the parameter is varied.
	Value string `json:"value"`
	Help  string `json:"help,omitempty"`
}

// Precision asks for replications until a metric's interval is narrow enough.
type Precision struct {
	Metric    string  `json:"metric"`
	HalfWidth float64 `json:"half_width"`
	// Relative makes HalfWidth a fraction of the mean.
	Relative bool `json:"relative"`
}

// Text returns the value of a parameter at a point, or "" if there is no such
// parameter.
func (d *Design) Text(point int, name string) string {
	if i := slices.Index(d.Varied, name); i >= 0 {
		return d.Points[point][i]
	}
	return d.param(name).Value
}

func paramNames(params []Param) (names []string) {
	for _, p := range params {
		names = append(names, p.Name)
	}
	return names
}

func (d *Design) param(name string) Param {
	if i := slices.IndexFunc(d.Params, func(p Param) bool { return p.Name == name }); i >= 0 {
		return d.Params[i]
	}
	return Param{}
}

// Parse turns one of the parameter's values into a float64, bool or string.
func (p Param) Parse(text string) any {
	switch p.Type {
	case record.Float.String():
		x, _ := strconv.ParseFloat(text, 64) // the sweep wrote it
		return x
	case record.Bool.String():
		return text == "true"
	}
	return text
}

func (p Param) columns(text string) []record.Value {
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

// paramColumns lists the columns that the parameters take at any point.
func (d *Design) paramColumns() []record.Column {
	var columns []record.Column
	for _, p := range d.Params {
		seen := map[string]bool{}
		for point := range d.Points {
			text := d.Text(point, p.Name)
			if seen[text] {
				continue
			}
			seen[text] = true
			for _, v := range p.columns(text) {
				if columnIndex(columns, v.Name) < 0 {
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

// runsColumns lists the columns that runs starts with, after run_id.
func (d *Design) runsColumns() []record.Column {
	fixed, _, _ := Run{Status: statusOK}.row()
	columns := slices.Concat(fixed.Columns, d.paramColumns())
	for _, name := range d.StandardMetrics {
		columns = append(columns, record.Column{Name: name, Type: record.Float})
	}
	return columns
}

func columnIndex(columns []record.Column, name string) int {
	return slices.IndexFunc(columns, func(c record.Column) bool { return c.Name == name })
}
