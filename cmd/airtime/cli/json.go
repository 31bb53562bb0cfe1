package cli

import (
	"encoding/json"
	"fmt"
	"io"
	"math"

	"github.com/airtime/airtime/scripting"
)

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
