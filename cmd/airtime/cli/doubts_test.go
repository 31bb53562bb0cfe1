package cli

import (
	"math"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"

	"github.com/airtime/airtime/traces"
	"github.com/airtime/airtime/traces/stats"
)

// partial gives y only in some runs at x=1, and says in which.
const partial = `
	local p = sim.params { x = 1 }
	local u = sim.random("u"):uniform()
	if p.x == 2 or u < 0.5 then sim.metric("y", u) else print("none " .. u) end
	sim.metric("never", nil)
	sim.metric("loss_probability", u ^ 20)
	local _ = p.x == 2 and misspelt`

func TestABiasedMeanSaysSoEverywhere(t *testing.T) {
	inFolder(t, partial)
	out := must(t, sweepArgs("out", "--vary", "x=1,2", "--runs", "8", "--baseline", "x=1", "--show", "y,never", "--jobs", "1")...)
	undefined := int64(strings.Count(out.stdout, "none "))
	if undefined == 0 || strings.Count(out.stdout, "(biased: ") != 3 {
		t.Errorf("the mean at x=1 and both comparisons are biased:\n%s", out.stdout)
	}
	for _, want := range []string{"the mean of y is biased", "no run gave never a value", "warning: x=2, seed 1: "} {
		if !strings.Contains(out.stderr, want) {
			t.Errorf("no %q in %s", want, out.stderr)
		}
	}
	type row struct {
		X          float64 `parquet:"x"`
		Metric     string  `parquet:"metric"`
		Low        float64 `parquet:"ci_low"`
		Undefined  int64   `parquet:"undefined_runs"`
		Biased     bool    `parquet:"mean_biased"`
		Comparison bool    `parquet:"comparison_biased"`
	}
	rows, err := parquet.ReadFile[row]("out/summary.parquet")
	if err != nil || len(rows) != 4 {
		t.Fatal(rows, err)
	}
	for _, r := range rows {
		biased := r.Metric == "y" && r.X == 1
		if r.Biased != biased || (r.Undefined == undefined) != biased || r.Comparison != (r.Metric == "y") || r.Metric != "y" && r.Low != 0 {
			t.Errorf("%+v", r)
		}
	}
	must(t, "report", "out")
	for file, want := range map[string]string{"report.html": "(biased: ", "figures/y-vs-x.svg": "biased", "figures/y-vs-x.csv": "undefined_runs"} {
		if !strings.Contains(readText(t, "out/"+file), want) {
			t.Errorf("no %q in %s", want, file)
		}
	}
	if strings.Contains(readText(t, "out/figures/loss_probability-vs-x.svg"), "biased") {
		t.Error("a mean of all runs is marked")
	}
}

func TestOnlyTheBuiltInMetricsOfTDMAAreAmounts(t *testing.T) {
	inFolder(t, `sim.nodes { positions = { { 0, 0 } }, radio = radio.shannon {}, mac = mac.tdma {} }
		sim.run { "1ms" } sim.metric("tdma_gain_db", 1)`)
	must(t, sweepArgs("out")...)
	s, err := traces.OpenSweep("out")
	noError(t, err)
	for _, metric := range s.Metrics {
		if low, _ := s.Range(metric); (low == 0) == (metric == "tdma_gain_db") {
			t.Errorf("%s starts at %v", metric, low)
		}
	}
}

func TestAnEstimateHasOneUnit(t *testing.T) {
	for want, e := range map[string]stats.Estimate{
		"1.2 ± 0.03 Mbit/s":   {Count: 5, Value: 1.2e6, Low: 1.17e6, High: 1.23e6},
		"0.5 [0, 2.5] Mbit/s": {Count: 2, Value: 5e5, Low: 0, High: 2.5e6},
		"800 kbit/s":          {Count: 1, Value: 8e5, Low: math.NaN(), High: math.NaN()},
	} {
		if got := estimate("throughput_bps", e); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestARunThatMeasuresNothingIsNoSuccess(t *testing.T) {
	inFolder(t, `local n = sim.nodes { positions = layout.grid {}, mac = mac.dcf {} } sim.flow { from = n[1], to = n[2] }`)
	expect(t, badUsage, "never calls sim.run", "check", "s.lua")
	expect(t, badUsage, "never calls sim.run", sweepArgs("out")...)
}

func TestTooLargeARunIsRefusedInALine(t *testing.T) {
	inFolder(t, "")
	if out := expect(t, badUsage, "with these 1000000 nodes", "run", "field", "--set", "nodes=1000000", "--memory", "200MB"); strings.Count(out.stderr, "\n") != 1 {
		t.Error(out.stderr)
	}
}

func TestARunEndsAtADeath(t *testing.T) {
	// Idle radios of 1 W empty their batteries after as many seconds as they have joules.
	inFolder(t, `
		local p = sim.params { which = "", duration = 100 }
		for _, joules in ipairs { 2, 2, 3, 5, 7 } do
			sim.nodes { positions = { { 0, 0 } }, mac = mac.dcf {}, energy = energy.by_state { circuit = "1W" }, battery = joules }
		end
		sim.run { duration = p.duration, stop_at_death = p.which }
		sim.metric("end_s", sim.now())`)
	for which, want := range map[string][2]float64{"first": {2, 2}, "half": {3, 3}, "last": {7, 5}} {
		r, _ := runJSON(t, "s.lua", "--set", "which="+which)
		if end, _ := r.Metrics["end_s"].(float64); math.Abs(end-want[0]) > 1e-6 || r.Metrics["lifetime_"+which+"_s"] != end || r.Metrics["nodes_depleted"] != want[1] {
			t.Error(which, r.Metrics)
		}
	}
	expect(t, succeeded, "raise duration", "run", "s.lua", "--set", "which=last", "--set", "duration=6")
	write(t, "s.lua", `sim.run { stop_at_death = "first" }`)
	expect(t, badUsage, "needs nodes with a battery", "check", "s.lua")
}
