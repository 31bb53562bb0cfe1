package layout

import (
	"slices"
	"strconv"

	"github.com/airtime/airtime/models/record"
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
	return ParamNamed(d, name).Value
}

// SameParams reports whether two designs have parameters of the same names, in one order.
func SameParams(a, b *Design) bool {
	return slices.EqualFunc(a.Params, b.Params, func(p, q Param) bool { return p.Name == q.Name })
}

// ParamNamed returns a parameter of the design, or the zero Param if it has no such one.
func ParamNamed(d *Design, name string) Param {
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
