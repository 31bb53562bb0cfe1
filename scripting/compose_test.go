package scripting_test

import (
	"flag"
	"fmt"
	"math"
	"os"
	"reflect"
	"strings"
	"testing"

	"github.com/airtime/airtime/models/network"
	"github.com/airtime/airtime/models/record"
	"github.com/airtime/airtime/scripting"
)

var compositions = flag.Uint64("compositions", 100, "random networks to run")

func cell(row map[string]any, column string) float64 {
	switch v := row[column].(type) {
	case int64:
		return float64(v)
	case float64:
		return v
	}
	return math.NaN()
}

func (got trial) figures() map[string]float64 {
	m := map[string]float64{}
	for _, metric := range got.Metrics {
		m[metric.Name] = metric.Value
	}
	return m
}

// The script draws its models by the seed.
func TestRandomCombinationsAddUpAndRepeat(t *testing.T) {
	const path = "testdata/compose.lua"
	seen := map[any]int{}
	for seed := range *compositions {
		traced := attempt(t, path, scripting.Options{Seed: seed, Trace: []string{"packets", "frames", "positions", "energy", "schedule"}})
		plain := attempt(t, path, scripting.Options{Seed: seed})
		if traced.err != nil || plain.err != nil {
			t.Errorf("seed %d: %v, and untraced %v\n%s", seed, traced.err, plain.err, traced.printed)
			continue
		}
		if plain.Fingerprint != traced.Fingerprint || fmt.Sprint(plain.Metrics) != fmt.Sprint(traced.Metrics) ||
			!reflect.DeepEqual(plain.tables["nodes"], traced.tables["nodes"]) || !reflect.DeepEqual(plain.tables["flows"], traced.tables["flows"]) {
			t.Errorf("seed %d: tracing changes the results\n%s", seed, traced.printed)
		}
		for _, err := range []error{auditPackets(traced.Result, traced.figures(), traced.tables, seen), auditEnergy(traced, seen)} {
			if err != nil {
				t.Errorf("seed %d: %v\n%s", seed, err, traced.printed)
			}
		}
	}
	for _, kind := range []string{"delivered", "relayed", "queued", "queue_full", "retry_limit", "expired", "unheard", "no_route", "hop_limit", "node_off", "depleted"} {
		if seen[kind] < 20 {
			t.Errorf("%s came up %d times, too few to prove anything", kind, seen[kind])
		}
	}
}

func TestTheCombinationsCoverEveryModel(t *testing.T) {
	script, err := os.ReadFile("testdata/compose.lua")
	if err != nil {
		t.Fatal(err)
	}
	for _, model := range scripting.Catalog().Models() {
		switch family, _, _ := strings.Cut(model.Name, "."); family {
		case "layout", "mobility", "loss", "radio", "mac", "energy", "routing", "traffic":
			if !strings.Contains(string(script), model.Name) {
				t.Errorf("compose.lua never uses %s", model.Name)
			}
		}
	}
}

func auditPackets(result network.Result, metrics map[string]float64, tables record.Memory, seen map[any]int) error {
	packets := tables["packets"]
	booked, count := make([]bool, len(packets)+1), map[string]float64{}
	for _, p := range packets {
		id := int(cell(p, "packet_id"))
		if id > len(packets) || booked[id] {
			return fmt.Errorf("of %d packets, one is missing, or this is booked twice: %v", len(packets), p)
		}
		booked[id] = true
		seen[p["fate"]]++
		seen[p["drop_reason"]]++
		if cell(p, "hops") > 1 {
			seen["relayed"]++
		}
		if cell(p, "hops") > cell(p, "transmissions") || cell(p, "delivered_ns") <= cell(p, "created_ns") {
			return fmt.Errorf("a packet travelled without frames or time: %v", p)
		}
		if cell(p, "created_ns") >= float64(result.From) {
			count["packets_offered"]++
			count[fmt.Sprint("packets_", p["fate"])]++
		}
		if cell(p, "delivered_ns") >= float64(result.From) {
			count["throughput_bps"] += 8 * cell(p, "size_bytes") / (result.Until - result.From).Seconds()
		}
	}
	for _, name := range []string{"packets_offered", "packets_delivered", "packets_dropped", "packets_queued", "throughput_bps"} {
		if !(math.Abs(count[name]-metrics[name]) <= 1e-9*count[name]) {
			return fmt.Errorf("%s is %v, and by the table %v", name, metrics[name], count[name])
		}
	}
	return nil
}

func auditEnergy(got trial, seen map[any]int) error {
	times, total := map[any]float64{}, 0.0
	for _, row := range got.tables["energy"] {
		joules := cell(row, "energy_j")
		if !(joules >= 0) || row["state"] == "off" && joules > 0 {
			return fmt.Errorf("impossible energy: %v", row)
		}
		times[row["node_id"]] += cell(row, "duration_ns")
		total += joules
	}
	if metric := got.figures()["energy_j"]; !(math.Abs(total-metric) <= 1e-9*total) {
		return fmt.Errorf("energy_j is %v, and by the table %v", metric, total)
	}
	nodes := got.tables["nodes"]
	for _, n := range nodes {
		if times[n["node_id"]] != float64(got.Until-got.From) {
			return fmt.Errorf("the states of %v last %v ns", n, times[n["node_id"]])
		}
	}
	for _, supply := range got.tables["supplies"] {
		n := nodes[int(cell(supply, "node"))-1]
		if n["depleted_ns"] != nil {
			seen["depleted"]++
		}
		// Only a warm-up, or a harvest that overflows, leaves energy out of the books.
		unbooked := cell(supply, "joules") - cell(n, "energy_j") - cell(n, "battery_j")
		if !(unbooked > -1e-12 && cell(n, "battery_j") >= 0) || supply["exact"] == true && unbooked > 1e-12 {
			return fmt.Errorf("%v had %v", n, supply)
		}
	}
	return nil
}
