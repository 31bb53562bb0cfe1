package cli

import (
	"encoding/json"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/airtime/airtime/scripting"
)

func printSummary(w io.Writer, s *scripting.Scenario, seed uint64, o *scripting.Outcome) {
	fmt.Fprintf(w, "%s, seed %d: %s\n", s.Name, seed, extent(o))
	var params []string
	for _, p := range o.Params {
		params = append(params, p.String())
	}
	if params != nil {
		fmt.Fprintln(w, strings.Join(params, "  "))
	}
	fmt.Fprintln(w)

	// Without radios, all the standard metrics are undefined and only distract.
	radios := !math.IsNaN(o.Metrics[0].Value)
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	for _, m := range o.Metrics {
		if radios || m.Help == "" {
			fmt.Fprintf(table, "  %s\t%s\n", m.Name, format(m.Name, m.Value))
		}
	}
	if radios {
		fmt.Fprintf(table, "  fingerprint\t%s\n", o.Fingerprint)
	}
	table.Flush()
}

// extent says how large a run is.
func extent(o *scripting.Outcome) string {
	text := fmt.Sprintf("%s, %s, %v", count(o.Nodes, "node"), count(o.Flows, "flow"), o.Until-o.From)
	if o.From > 0 {
		text += fmt.Sprintf(" after a warm-up of %v", o.From)
	}
	return text
}

func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}

// suffixes give a metric's unit from its name. The first match counts.
var suffixes = [][2]string{
	{"_bit_m_per_s", "bit·m/s"}, {"_bit_m2_per_s", "bit·m²/s"}, {"_per_s", ""}, {"_per_bit_j", "J/bit"},
	{"_bps", "bit/s"}, {"_s", "s"}, {"_j", "J"}, {"_w", "W"},
}

// format writes a metric to four digits, with a prefix if its name has a unit.
func format(name string, v float64) string {
	if math.IsNaN(v) {
		return "undefined"
	}
	i := slices.IndexFunc(suffixes, func(s [2]string) bool { return strings.HasSuffix(name, s[0]) })
	if i < 0 || suffixes[i][1] == "" {
		if v == math.Trunc(v) && math.Abs(v) < 1e15 || math.Abs(v) >= 1e4 && math.Abs(v) < 1e15 {
			return strconv.FormatFloat(v, 'f', 0, 64)
		}
		return strconv.FormatFloat(v, 'g', 4, 64)
	}
	unit, prefixes, step := suffixes[i][1], []string{"p", "n", "µ", "m", "", "k", "M", "G", "T"}, 4
	for ; math.Abs(v) >= 999.95 && step < len(prefixes)-1 && (unit != "s" || step < 4); step++ {
		v /= 1000
	}
	for ; v != 0 && math.Abs(v) < 0.99995 && step > 0; step-- {
		v *= 1000
	}
	return format("", v) + " " + prefixes[step] + unit
}

func printJSON(w io.Writer, s *scripting.Scenario, seed uint64, o *scripting.Outcome) error {
	params, metrics := map[string]any{}, map[string]any{}
	for _, p := range o.Params {
		params[p.Name] = jsonValue(p.Value)
	}
	for _, m := range o.Metrics {
		metrics[m.Name] = jsonValue(m.Value)
	}
	text, err := json.Marshal(struct {
		Scenario    string         `json:"scenario"`
		Seed        uint64         `json:"seed"`
		Params      map[string]any `json:"params"`
		Metrics     map[string]any `json:"metrics"`
		Fingerprint string         `json:"fingerprint"`
	}{s.Name, seed, params, metrics, o.Fingerprint})
	if err == nil {
		fmt.Fprintf(w, "%s\n", text)
	}
	return err
}

// jsonValue spells the numbers that JSON lacks.
func jsonValue(v any) any {
	switch x, _ := v.(float64); {
	case math.IsNaN(x):
		return nil
	case math.IsInf(x, 1):
		return "inf"
	case math.IsInf(x, -1):
		return "-inf"
	}
	return v
}
