package cli

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/airtime/airtime/scenarios"
	"github.com/airtime/airtime/traces"
)

// varied has columns that depend on the point, and says when it runs.
const varied = `
	local p = sim.params { x = 1, load = "full" }
	local n = sim.nodes { positions = layout.points { { 0, 0 }, { p.x, 0 } } }
	local noise = sim.random("noise"):uniform()
	sim.record("own", { ["column" .. p.x % 3] = noise })
	sim.run { duration = 1 }
	sim.metric("y", p.x + noise)
	sim.metric("only" .. p.x % 3, 1)
	print("ran " .. p.x)`

func write(t *testing.T, name, text string) {
	t.Helper()
	if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
}

// sortedRows fails if a table's files differ in their columns.
func sortedRows(t *testing.T, dir string) map[string][]string {
	t.Helper()
	all := map[string][]string{}
	for name, rows := range tables(t, dir) {
		for _, row := range rows {
			all[name] = append(all[name], fmt.Sprint(row))
		}
		slices.Sort(all[name])
	}
	return all
}

func sameResults(t *testing.T, got, want string) {
	t.Helper()
	if a, b := sortedRows(t, got), sortedRows(t, want); !reflect.DeepEqual(a, b) || len(b["runs"]) == 0 {
		t.Errorf("%s has %d runs and %s has %d, or their rows differ", got, len(a["runs"]), want, len(b["runs"]))
	}
	a, _ := os.ReadFile(filepath.Join(got, "summary.parquet"))
	if b, err := os.ReadFile(filepath.Join(want, "summary.parquet")); err != nil || !slices.Equal(a, b) {
		t.Errorf("the summaries differ: %v", err)
	}
}

func sweepArgs(out string, more ...string) []string {
	return append([]string{"sweep", "s.lua", "--out", out}, more...)
}

func expect(t *testing.T, status int, text string, args ...string) output {
	t.Helper()
	out := airtime(t, args...)
	if out.status != status || !strings.Contains(out.stdout+out.stderr, text) {
		t.Fatalf("%v: want status %d and %q, got %+v", args, status, text, out)
	}
	return out
}

func TestResultsDoNotDependOnHowTheSweepIsDivided(t *testing.T) {
	inFolder(t, varied)
	design := []string{"--vary", "x=1..3", "--vary", "load=full,1Mbps", "--runs", "3", "--baseline", "x=1"}
	must(t, sweepArgs("one", append(design, "--jobs", "1")...)...)

	var shards sync.WaitGroup
	for _, shard := range []string{"1/3", "2/3", "3/3"} {
		shards.Go(func() {
			if out := airtime(t, sweepArgs("shards", slices.Concat(design, []string{"--shard", shard})...)...); !strings.Contains(out.stdout, "6 of 6 runs done") {
				t.Errorf("%+v", out)
			}
		})
	}
	shards.Wait()
	sameResults(t, "shards", "one")

	must(t, sweepArgs("grown", "--vary", "x=3,2", "--runs", "2")...)
	must(t, sweepArgs("grown", "--vary", "x=3,2", "--vary", "load=full,1Mbps", "--runs", "3")...)
	expect(t, succeeded, "12 done (0 failed), 6 to do", sweepArgs("grown", append(design, "--dry-run")...)...)
	if out := must(t, sweepArgs("grown", design...)...); strings.Count(out.stdout, "ran ") != 1 {
		t.Errorf("only x=1 was missing:\n%s", out.stdout)
	}
	sameResults(t, "grown", "one")
	expect(t, succeeded, "only earlier commands asked for (17)", sweepArgs("grown")...)

	must(t, "run", "s.lua", "--set", "x=2", "--set", "load=1Mbps", "--seed", "3", "--out", "single")
	swept := sortedRows(t, "one")
	for name, rows := range sortedRows(t, "single") {
		if !slices.Contains(swept[name], rows[0]) {
			t.Errorf("the sweep's table %s lacks the single run's row %s", name, rows[0])
		}
	}
}

func TestComparisonsArePairedAndPrecisionIsReached(t *testing.T) {
	inFolder(t, varied)
	expect(t, succeeded, "Paired ratios to x=1", sweepArgs("out", "--vary", "x=0,1,5,1000", "--baseline", "x=1", "--precision", "y=3%", "--max-runs", "40")...)
	s, err := traces.OpenSweep("out")
	if err != nil {
		t.Fatal(err)
	}
	middle := s.Points[2]
	if d := middle.Difference(middle.Baseline, "y"); math.Abs(d.Value-4) > 1e-12 || d.HalfWidth() > 1e-12 || d.Count != len(middle.Runs) {
		t.Errorf("the same noise should cancel: %+v", d)
	}
	mean := middle.Mean("y")
	if len(s.Points[0].Runs) != 40 || len(s.Points[3].Runs) != 5 || mean.Count <= 5 || mean.Count >= 40 || mean.HalfWidth() > 0.03*mean.Value {
		t.Errorf("%d, %+v and %d runs", len(s.Points[0].Runs), mean, len(s.Points[3].Runs))
	}
	expect(t, succeeded, "did not reach the precision", "status", "out")
}

func TestMistakesAreFoundBeforeAnythingIsWritten(t *testing.T) {
	inFolder(t, "syntax error")
	for args, want := range map[string]string{
		"s.lua":                             "s.lua:1",
		"field --vary node=1,2":             `did you mean "nodes"`,
		"field --vary nodes=5,-5":           "airtime check field --set nodes=-5",
		"field --vary load=1Mbps,fast":      `"fast" is not a valid rate`,
		"field --set side=1 --vary side=2":  "already has values",
		"field --baseline nodes=7":          "no point has",
		"field --trace pakets":              `did you mean "packets"`,
		"field --runs 0":                    "cannot be 0",
		"field --runs 9999999":              "at most 5000000 runs",
		"field --shard 0/2":                 "from 1 to N",
		"field --partition short":           "needs --slurm",
		"field --slurm --sbatch=--array=1":  "cannot pass --array",
		"field --slurm --sbatch=--test":     "short for --test-only",
		"field --extend":                    "--extend: cannot read",
		"field --memory 5":                  "10MB or more",
		"field-study --set quik=true":       "the study itself takes --set for [quick]",
		"field --precision delay_mean_s=5s": "not a half-width",
	} {
		expect(t, badUsage, want, append([]string{"sweep", "--out", "out"}, strings.Fields(args)...)...)
	}
	expect(t, badUsage, "is not empty", "sweep", "hello", "--out", ".")
	if files := filesHere(t); len(files) != 1 {
		t.Error(files)
	}
}

func TestChangesAreNeverMixedIn(t *testing.T) {
	const script = `local p = sim.params { file = "a" } sim.metric("y", require("module") + #sim.read(p.file))`
	files := map[string]string{"s.lua": script, "module.lua": "return 1", "a": "1", "b": "22"}
	inFolder(t, script)
	for name, text := range files {
		write(t, name, text)
	}
	args := sweepArgs("out", "--vary", "file=a,b")
	must(t, args...)
	for name, text := range files {
		write(t, name, text+" ")
		expect(t, badUsage, name+" has changed", args...)
		write(t, name, text)
	}
	expect(t, badUsage, "--trace has changed", append(args, "--trace", "packets")...)

	s, err := traces.OpenSweep("out")
	manifest, _ := os.ReadFile("out/manifest.json")
	if err != nil {
		t.Fatal(err)
	}
	write(t, "out/manifest.json", strings.Replace(string(manifest), s.Manifest.Sweep.Binaries[0], "another", 1))
	expect(t, badUsage, "--accept-binary", args...)
	expect(t, succeeded, "2 different airtime binaries", append(args, "--accept-binary")...)

	write(t, "b", "333")
	expect(t, succeeded, "out.old-1", append(args, "--restart")...)
	must(t, sweepArgs("clean", "--vary", "file=a,b")...)
	sameResults(t, "out", "clean")
}

func TestFailedRunsCanBeRetried(t *testing.T) {
	inFolder(t, `local p = sim.params { x = 1 } print(p.x) sim.record("own", { x = p.x }) sim.run { duration = 1 } if p.x == 2 then sim.read("late") end`)
	args := sweepArgs("out", "--vary", "x=1..30")
	out := expect(t, runFailed, "airtime run s.lua --set x=2 --seed 1", args...)
	rows := tables(t, "out")
	if len(rows["own"]) != 29 || len(rows[traces.LogTable]) != 30 || !strings.Contains(out.stderr, "goes only to") {
		t.Errorf("%v\n%+v", rows, out)
	}
	write(t, "late", "")
	expect(t, runFailed, "1 failed", args...)
	expect(t, runFailed, "cannot read late", "status", "out")
	must(t, append(args, "--retry-failed")...)
	must(t, sweepArgs("clean", "--vary", "x=1..30")...)
	sameResults(t, "out", "clean")
}

func TestStudiesAreAtHomeInEveryCommand(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, name := range scenarios.Names() {
		if strings.HasSuffix(name, "-study") {
			expect(t, succeeded, "is sound", "check", name, "--set", "quick=true")
		}
	}
	expect(t, badUsage, "airtime sweep field-study", "run", "field-study")
	expect(t, succeeded, "fewer and shorter runs", "describe", "field-study")
	expect(t, succeeded, "airtime sweep mine.lua", "new", "mine.lua", "--from", "field-study")
	expect(t, succeeded, "16 of 16 runs done", "sweep", "mine.lua", "--set", "quick=true", "--set", "duration=10ms", "--out", "out")

	must(t, "new", "sub/hello.lua")
	write(t, "sub/study.lua", `sim.study { "hello.lua", set = { load = "1kbps" }, trace = { "pcap" } }:grid { distance = { 5, 10 } }`)
	must(t, "sweep", "sub/study.lua", "--out", "near")
	if captures, _ := filepath.Glob("near/pcap/*.pcap"); len(captures) != 2 {
		t.Error(captures)
	}
}
