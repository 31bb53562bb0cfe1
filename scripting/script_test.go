package scripting_test

import (
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"unicode/utf16"

	"github.com/rs/zerolog"

	"github.com/airtime/airtime/models/record"
	"github.com/airtime/airtime/scripting"
)

// trial is a finished run of s.lua.
type trial struct {
	*scripting.Outcome
	err             error
	printed, logged string
	tables          record.Memory
}

func write(t *testing.T, files map[string]string) string {
	t.Helper()
	dir := t.TempDir()
	for name, text := range files {
		path := filepath.Join(dir, name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(text), 0o666)); err != nil {
			t.Fatal(err)
		}
	}
	return filepath.Join(dir, "s.lua")
}

// loaded spares compiling the scripts in testdata for each of their many runs.
var loaded sync.Map

func load(t *testing.T, path string) *scripting.Scenario {
	t.Helper()
	if s, ok := loaded.Load(path); ok {
		return s.(*scripting.Scenario)
	}
	s, err := scripting.Load(path)
	if err != nil {
		t.Fatal(err)
	}
	if strings.HasPrefix(path, "testdata/") {
		loaded.Store(path, s)
	}
	return s
}

func attempt(t *testing.T, path string, o scripting.Options) trial {
	t.Helper()
	s := load(t, path)
	var printed, logged strings.Builder
	tables := record.Memory{}
	o.Print, o.Log, o.Sink = &printed, zerolog.New(&logged), func(string) record.Sink { return tables }
	outcome, err := s.Run(t.Context(), o)
	return trial{outcome, err, printed.String(), logged.String(), tables}
}

func try(t *testing.T, script string, o scripting.Options) trial {
	t.Helper()
	return attempt(t, write(t, map[string]string{"s.lua": script}), o)
}

func succeed(t *testing.T, script string, o scripting.Options) trial {
	t.Helper()
	got := try(t, script, o)
	if got.err != nil {
		t.Fatal(got.err)
	}
	return got
}

func prints(t *testing.T, script, want string) {
	t.Helper()
	if got := strings.Join(strings.Fields(succeed(t, script, scripting.Options{}).printed), " "); got != want {
		t.Errorf("printed %q\n   want %q", got, want)
	}
}

func (r trial) metric(name string) float64 {
	for _, m := range r.Metrics {
		if m.Name == name {
			return m.Value
		}
	}
	panic("no metric " + name)
}

func TestTimersAndProcesses(t *testing.T) {
	prints(t, `
		local function say(word) return function() print(word .. "@" .. sim.now()) end end
		sim.at(2, say "at")
		sim.after("500ms", say "after")
		sim.at(1, say "cancelled"):cancel()
		local moved = sim.at(1, say "moved")
		moved:at(2.5)
		local tick
		tick = sim.every(1, function()
			say "tick"()
			if sim.now() == 2 then tick:cancel() end
		end)
		sim.process(function(step)
			for _ = 1, 2 do
				pcall(sim.sleep, step)
				say "woke"()
			end
			sim.sleep(1e-12)
			sim.stop()
		end, 1.5)
		sim.at(4, say "late")
		sim.run { duration = 10 }
		print(sim.now(), moved:pending())`,
		"after@0.5 tick@1 woke@1.5 at@2 tick@2 moved@2.5 woke@3 3 false")
}

func TestNodes(t *testing.T) {
	prints(t, `
		local a = sim.nodes { positions = layout.points { {0, 0}, {3, 4, 12}, {100, 0} } }
		local b = sim.nodes { positions = { {0, 20} }, mobility = mobility.constant_velocity { velocity = {0, -1} } }
		print(b[1].id, type(b[1].name), a[2], a[1]:distance(a[2]), #a[1]:neighbors(13), a[3]:random_neighbor(50))
		sim.at(10, function() print(#a[1]:neighbors(13), a[1]:random_neighbor(10) == b[1], b[1]:position()) end)
		print(sim.run { duration = 10 }.throughput_bps)`,
		"4 string node 2 13 1 nil 2 true 0 10 0 nil")
}

func TestFlowsStartAndStopInMidRun(t *testing.T) {
	prints(t, `
		local n = sim.nodes { positions = layout.grid { rows = 1, columns = 3 }, radio = radio.wifi {} }
		local tenASecond = traffic.constant { interval = 0.1, offset = 0 }
		sim.at(1, function()
			local flow = sim.flow { from = n[1], to = n[2], traffic = tenASecond }
			sim.after(0.95, function() flow:stop() end)
		end)
		sim.flow { from = n[3], to = "broadcast", traffic = tenASecond, start = 3, stop = 3.5 }
		sim.at(3.25, function() n[3]:tune { power = "-60dBm" } end)
		local m = sim.run { duration = 5 }
		print(m.packets_offered, m.packets_delivered, m.packets_dropped)`,
		"15 13 2")
}

func TestDistributionsHaveTheirMeans(t *testing.T) {
	for call, want := range map[string]float64{
		"r()": 0.5, "r:uniform(2, 6)": 4, "r:integer(1, 6)": 3.5, "r:bernoulli(0.3) and 1 or 0": 0.3,
		"r:exponential(3)": 3, "r:poisson(4)": 4, "r:normal(5, 2)": 5, "r:lognormal(0, 0.5)": math.Exp(0.125),
		"r:gamma(2, 3)": 6, "r:weibull(2, 3)": 3 * math.Gamma(1.5), "r:pareto(4, 3)": 4,
		"r:choice { 1, 2, 6 }": 3, "r:shuffled { 1, 2, 6 }[1]": 3,
	} {
		script := `local r, sum = sim.random "x", 0; for _ = 1, 10000 do sum = sum + (` + call + `) end; sim.metric("mean", sum / 10000)`
		if got := succeed(t, script, scripting.Options{}).metric("mean"); math.Abs(got/want-1) > 0.05 {
			t.Errorf("%s has mean %v, want %v", call, got, want)
		}
	}
}

func TestRandomNumbersFollowTheSeed(t *testing.T) {
	for _, script := range []string{`print(sim.random "a"())`, `print(math.random())`, `math.randomseed(3) print(math.random())`} {
		draw := func(seed uint64) string { return succeed(t, script, scripting.Options{Seed: seed}).printed }
		if first := draw(1); first != draw(1) || first == draw(2) {
			t.Errorf("%s: %q, then %q, and %q for another seed", script, first, draw(1), draw(2))
		}
	}
}

func TestParameters(t *testing.T) {
	script := `local p = sim.params { n = 1, load = "1kbps", on = false, theta = math.huge, kind = { "a", choices = { "a", "b" } } }
		print(p.n + 1, sim.quantity(p.load), p.on, p.theta, p.kind)`
	changed := succeed(t, script, scripting.Options{Set: map[string]string{"n": "2e1", "load": "2Mbps", "on": "true", "kind": "b"}})
	if changed.printed != "21\t2000000\ttrue\tinf\tb\n" {
		t.Errorf("printed %q", changed.printed)
	}
	plain, same := succeed(t, script, scripting.Options{}), succeed(t, script, scripting.Options{Set: map[string]string{"n": "1.0", "theta": "inf"}})
	if plain.RunID != same.RunID || plain.RunID == changed.RunID {
		t.Errorf("run ids %s, %s with the defaults set, %s with others", plain.RunID, same.RunID, changed.RunID)
	}
	for set, want := range map[string]string{
		"n=5ms": "not a plain number", "n=nan": "not a plain number", "load=3s": "is a time, but the default of load is a rate",
		"on=maybe": "not true or false", "kind=c": "Valid: a, b", "lode=1": `did you mean "load"?`,
	} {
		name, value, _ := strings.Cut(set, "=")
		if err := try(t, script, scripting.Options{Set: map[string]string{name: value}}).err; err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("--set %s: %v", set, err)
		}
	}
	if err := try(t, "print()", scripting.Options{Set: map[string]string{"n": "1"}}).err; err == nil {
		t.Error("a script without parameters took one")
	}
}

func TestOwnMetricsAndTables(t *testing.T) {
	got := succeed(t, `
		local node = sim.nodes { positions = { {0, 0} } }[1]
		sim.metric("x", 1); sim.metric("x", 2); sim.metric("undefined", 0 / 0)
		sim.record("log", { node = node, ok = true })
		sim.record("log", { note = "'; --", level = 0 })`, scripting.Options{})
	if got.metric("x") != 2 || !math.IsNaN(got.metric("undefined")) || !math.IsNaN(got.metric("throughput_bps")) {
		t.Error(got.Metrics)
	}
	if rows := fmt.Sprint(got.tables["log"]); rows != "[map[node:1 ok:true] map[level:0 note:'; --]]" {
		t.Error(rows)
	}
}

func TestModulesAndDataAreInputs(t *testing.T) {
	got := attempt(t, write(t, map[string]string{
		"s.lua":        `print(require "lib.util".answer, sim.read_table "d.csv"[2].x, #sim.read "d.csv")`,
		"lib/util.lua": "\ufeffreturn { answer = 42 }\r\n",
		"d.csv":        "Name;X (m)\na;1,5\nb;2,5\n",
	}), scripting.Options{})
	if got.err != nil || got.printed != "42\t2.5\t23\n" || len(got.Inputs) != 2 || got.Inputs[0].Path != "lib/util.lua" {
		t.Errorf("%+v", got)
	}
}

func TestTablesKeepIdsAndHonourUnits(t *testing.T) {
	got := attempt(t, write(t, map[string]string{
		"s.lua": `for _, r in ipairs(sim.read_table "d.csv") do print(r.id, r.code, type(r.note), r.x, r.load, r.power) end`,
		"d.csv": "id,code,note,x (km),load [kbps],power (dBm)\n1.10,007,5,2,500,20\n1.1,8,b,0.5,1,-3\n",
	}), scripting.Options{})
	if want := "1.10\t007\tstring\t2000\t500000\t20\n1.1\t8\tstring\t500\t1000\t-3\n"; got.err != nil || got.printed != want {
		t.Errorf("%q, %v", got.printed, got.err)
	}
}

func TestTDMACellsFollowTheNodes(t *testing.T) {
	for _, at := range []string{"0", "500"} {
		script := strings.ReplaceAll(`sim.nodes { positions = { {X, X}, {X + 10, X} }, mac = mac.tdma {} } sim.run { 0.1 }`, "X", at)
		if nodes := succeed(t, script, scripting.Options{}).Nodes; nodes != 3 {
			t.Errorf("two nodes at %s m got %d coordinators", at, nodes-2)
		}
	}
}

func TestScriptsAsEditorsSaveThem(t *testing.T) {
	const script = "-- 5 µs\r\nprint('é')\r\nerror('here')\r\n"
	little := []byte{0xff, 0xfe}
	for _, unit := range utf16.Encode([]rune(script)) {
		little = append(little, byte(unit), byte(unit>>8))
	}
	for _, text := range []string{script, "\ufeff" + script, string(little)} {
		if got := try(t, text, scripting.Options{}); got.printed != "é\n" || !strings.HasSuffix(fmt.Sprint(got.err), "s.lua:3: here") {
			t.Errorf("%q: printed %q, %v", text, got.printed, got.err)
		}
	}
}

func TestWarnings(t *testing.T) {
	for script, want := range map[string]string{
		`local n = sim.nodes { positions = { {0, 0}, {900, 0} }, mac = mac.dcf {} } sim.flow { from = n[1], to = n[2] } sim.run { 0 }`: "cannot hear each other",
		`local n = sim.nodes { positions = { {0, 0}, {30, 0} }, mac = mac.tdma {} } sim.flow { from = n[1], to = n[2] } sim.run { 0 }`: "longer than the links",
		twoNodes + `sim.flow { from = n[1], to = n[2], start = 5 } sim.run { 1 }`:                                                      "only after the run has ended",
		`mobility.random_waypoint { min_speed = 0, start = "positions" }`:                                                              "s.lua:1: mobility.random_waypoint: ",
		`sim.channel { loss.fixed {}, propagation_delay = true } local n = sim.nodes { positions = { {0, 0}, {4000, 0} }, mac = mac.dcf {} }
			sim.flow { from = n[1], to = n[2] } sim.run { 0 }`: "ACKs come too late",
		twoNodes + `sim.flow { from = n[1], to = n[2], traffic = traffic.poisson { rate = 4 } } sim.run { 1 }`: "1 of 1 flows delivered nothing after the warm-up; they created no",
		`sim.at(1, print)`:                 "never calls sim.run",
		"\nlocal m = mac.dcf { rate = r }": "s.lua:2: the global r has no value",
	} {
		if got := succeed(t, script, scripting.Options{}).logged; !strings.Contains(got, want) {
			t.Errorf("%s: logged %q", script, got)
		}
	}
}
