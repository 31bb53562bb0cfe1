package scenarios_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/airtime/airtime/models/record"
	"github.com/airtime/airtime/scripting"
)

// conditions lists what a scheme must not change, for the 40 ordinary nodes.
func conditions(tables record.Memory) (lines []string) {
	for table, columns := range map[string][]string{
		"positions": {"node_id", "time_ns", "x_m", "y_m"},
		"flows":     {"source_id", "flow_id", "destination_id", "distance_m", "measured"},
		"packets":   {"source_id", "flow_id", "created_ns", "size_bytes", "measured"},
	} {
		for _, row := range tables[table] {
			line := table
			for _, column := range columns {
				line += fmt.Sprint(" ", row[column])
			}
			if row[columns[0]].(int64) <= 40 {
				lines = append(lines, line)
			}
		}
	}
	slices.Sort(lines)
	return lines
}

func TestAllSchemesOfThePaperSeeTheSameConditions(t *testing.T) {
	s := load(t, "paper")
	for _, mobile := range []string{"false", "true"} {
		var want []string
		fingerprints := map[string]bool{}
		for _, scheme := range []string{"proposed", "max_power", "min_target", "arbitrary", "random_order", "dcf", "psm"} {
			tables := record.Memory{}
			outcome, err := s.Run(t.Context(), scripting.Options{
				Seed: 1, Trace: []string{"positions", "packets"}, Sink: func(string) record.Sink { return tables },
				Set: map[string]string{"scheme": scheme, "mobile": mobile, "nodes": "40", "load": "1Mbps", "warmup": "0.5s", "duration": "2s"},
			})
			if err != nil {
				t.Fatal(err)
			}
			got := conditions(tables)
			if want == nil {
				want = got
			}
			if len(got) < 300 || !slices.Equal(got, want) || fingerprints[outcome.Fingerprint] {
				t.Errorf("%s, mobile %s: %d lines against %d; repeats another scheme: %v", scheme, mobile, len(got), len(want), fingerprints[outcome.Fingerprint])
			}
			fingerprints[outcome.Fingerprint] = true
		}
	}
}

func TestThePapersEnergyAccountsAddUpAsNodesEnterAndLeave(t *testing.T) {
	m, _ := run(t, load(t, "paper"), map[string]string{"mobile": "true", "nodes": "60", "warmup": "0.25s", "duration": "2s"})
	if sum := m["energy_contention_j"] + m["energy_scheduling_j"] + m["energy_data_j"]; !(math.Abs(sum/m["energy_j"]-1) < 1e-9) {
		t.Errorf("the accounts give %v J of %v", sum, m["energy_j"])
	}
}
