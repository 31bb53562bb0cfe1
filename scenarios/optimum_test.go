package scenarios_test

import (
	"math"
	"os"
	"path/filepath"
	"testing"
)

func TestNoSchedulerBeatsTheOptimum(t *testing.T) {
	s, optimum := load(t, "optimum"), 0.0
	for _, scheme := range []string{"proposed", "fair", "itlinq", "flashlinq", "custom"} {
		m, _ := run(t, s, map[string]string{"scheme": scheme, "nodes": "8", "warmup_frames": "2", "frames": "2"})
		if optimum == 0 {
			optimum = m["optimum"]
		}
		if !(0 < m["gap_same_rates"] && m["gap_same_rates"] <= m["gap"] && m["gap"] < 1) || !(math.Abs(m["optimum"]/optimum-1) < 1e-6) {
			t.Errorf("%s: %v, against an optimum of %v", scheme, m, optimum)
		}
		// The simulator counts whole packets, and the scenario the rates of frames.
		if got, want := m["weighted_rate"], m["transport_bit_m_per_s"]; !(math.Abs(got/want-1) < 0.03) {
			t.Errorf("%s: a weighted rate of %v, and %v bit·m/s delivered", scheme, got, want)
		}
	}
}

func TestASchedulerOfOnesOwnCanCloseTheGap(t *testing.T) {
	// Two nodes must take turns, at a power that the optimum is not otherwise offered.
	file := filepath.Join(t.TempDir(), "mine.lua")
	if err := os.WriteFile(file, []byte(`return function(problem)
  local list = {}
  for slot = 1, problem.slots do list[slot] = { link = slot % 2 + 1, slot = slot, power_w = 0.09 } end
  return list
end`), 0o666); err != nil {
		t.Fatal(err)
	}
	m, _ := run(t, load(t, "optimum"), map[string]string{
		"scheme": "custom", "scheduler": file, "rate_rule": "target", "nodes": "2", "side": "10", "warmup_frames": "0", "frames": "1",
	})
	if !(m["optimum"] > 0 && m["gap"] < 1e-9 && m["gap_same_rates"] < 1e-9) {
		t.Errorf("got %v", m)
	}
}

func TestAModuleMayReturnAModel(t *testing.T) {
	file := filepath.Join(t.TempDir(), "mine.lua")
	if err := os.WriteFile(file, []byte("return scheduler.random_order {}"), 0o666); err != nil {
		t.Fatal(err)
	}
	for name, set := range map[string]map[string]string{
		"paper":   {"nodes": "20", "rings": "1", "warmup": "0s", "duration": "0.3s"},
		"optimum": {"nodes": "6", "warmup_frames": "0", "frames": "1"},
	} {
		set["scheme"], set["scheduler"] = "random_order", file
		_, want := run(t, load(t, name), set)
		set["scheme"] = "custom"
		if _, got := run(t, load(t, name), set); got.Fingerprint != want.Fingerprint {
			t.Errorf("%s: fingerprint %s, want %s", name, got.Fingerprint, want.Fingerprint)
		}
	}
}

func TestThePapersYardsticksDeliver(t *testing.T) {
	for _, scheme := range []string{"itlinq", "flashlinq", "custom"} {
		m, _ := run(t, load(t, "paper"), map[string]string{
			"scheme": scheme, "nodes": "20", "rings": "1", "whole_area": "true", "warmup": "0s", "duration": "0.3s",
			"itlinq_margin": "5dB", // the default starves half of these links; see docs/paper/yardsticks.md
		})
		if !(m["throughput_bps"] > 1e6) || (m["tdma_requests"] > 0) != (scheme == "custom") {
			t.Errorf("%s: %v", scheme, m)
		}
	}
}
