package cli

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/airtime/airtime/traces"
)

// traced has a standard table, a table of its own and a capture, and says when it runs.
const traced = `
	local p = sim.params { x = 1, load = "80kbps" }
	local n = sim.nodes { positions = layout.points { { 0, 0 }, { p.x, 0 } }, mac = mac.dcf {} }
	sim.flow { from = n[1], to = n[2], traffic = traffic.constant { rate = p.load, size = 100 } }
	sim.trace { "packets", "pcap" }
	if p.x > 1 then sim.record("own", { x = p.x }) end
	sim.run { duration = "50ms" }
	print("ran " .. p.x)`

func noError(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func copyFolder(t *testing.T, from, to string) {
	t.Helper()
	noError(t, errors.Join(os.RemoveAll(to), os.CopyFS(to, os.DirFS(from))))
}

// ran gives the values of x that a sweep ran, in order.
func ran(out output) (values string) {
	for line := range strings.Lines(out.stdout) {
		if x, found := strings.CutPrefix(line, "ran "); found {
			values += strings.TrimSpace(x)
		}
	}
	return values
}

func flipByte(path string) error {
	data, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	data[strings.Index(string(data), "\x28\xb5\x2f\xfd")+8] ^= 1 // within the first compressed page
	return os.WriteFile(path, data, 0o666)
}

func TestDamageIsNamedAndCostsOnlyItsRuns(t *testing.T) {
	inFolder(t, traced)
	must(t, sweepArgs("whole")...)
	first := func(pattern string) string {
		files, _ := filepath.Glob("whole/" + pattern)
		return strings.TrimPrefix(filepath.ToSlash(files[0]), "whole/")
	}
	packets, capture, list := first("packets/*"), first("pcap/*"), first(".inventory/*.list")
	must(t, sweepArgs("whole", "--vary", "x=1,2")...)
	truncate := func(path string) error { return os.Truncate(path, 60) }
	for _, c := range []struct {
		file   string
		damage func(path string) error
		redone string
	}{
		{packets, os.Remove, "1"},
		{packets, flipByte, "1"},
		{capture, truncate, "1"},
		{"own", os.RemoveAll, "2"},
		{"runs/part-00000.parquet", truncate, ""},
		{"manifest.json", os.Remove, ""},
		{list, truncate, ""},
		{"packets/copy.parquet", func(path string) error { return os.Link("out/"+packets, path) }, ""},
	} {
		copyFolder(t, "whole", "out")
		path := filepath.Join("out", c.file)
		noError(t, c.damage(path))
		for _, args := range [][]string{{"status", "out"}, {"report", "out"}, {"merge", "out", "--out", "merged"}} {
			expect(t, badUsage, path, args...)
		}
		if out := expect(t, succeeded, path, sweepArgs("out", "--vary", "x=1,2")...); ran(out) != c.redone {
			t.Errorf("for %s, x=%s was done again, and not %s", c.file, ran(out), c.redone)
		}
		sameResults(t, "out", "whole")
	}
}

func TestARepairKeepsTheMetricsOfTheRunsThatItRemoves(t *testing.T) {
	inFolder(t, traced)
	must(t, sweepArgs("out", "--vary", "x=1,2")...)
	before := readText(t, "out/runs/part-00000.parquet")
	noError(t, os.RemoveAll("out/packets"))
	must(t, sweepArgs("out")...) // which does not ask for x=2 again
	if copies, _ := filepath.Glob("out/.damaged/runs/*"); len(copies) != 1 || readText(t, copies[0]) != before {
		t.Error(copies)
	}
}

// The first release kept no inventory.
func TestWithoutAnInventoryOnlyTablesOfEveryPointAreMissed(t *testing.T) {
	inFolder(t, strings.Replace(traced, `	sim.trace { "packets", "pcap" }`, `
if p.x > 1 then print("end") -- end
sim.trace { "frames" }
end
--[[
sim.trace { "energy" }
]]
sim.trace { "packets" }`, 1))
	must(t, sweepArgs("out", "--vary", "x=1,2")...)
	noError(t, os.RemoveAll("out/.inventory"))
	must(t, "status", "out")
	noError(t, os.RemoveAll("out/packets"))
	expect(t, badUsage, "packets has lost a file", "status", "out")
}

func TestASingleRunMissesItsTables(t *testing.T) {
	inFolder(t, traced)
	must(t, "run", "s.lua", "--out", "out")
	noError(t, os.RemoveAll("out/packets"))
	expect(t, badUsage, filepath.Join("out", "packets"), "report", "out")
}

func TestAnUnfinishedSweepOfTheFirstReleaseResumes(t *testing.T) {
	t.Chdir(t.TempDir())
	noError(t, os.CopyFS(".", os.DirFS(filepath.Join(repository, "cmd/airtime/cli/testdata/unfinished-0.1.0"))))
	write(t, "go", "")
	copyFolder(t, "out", "renamed")
	expect(t, succeeded, "2 of 3 runs done, 0 failed, 1 missing. To resume: airtime sweep s.lua --vary x=1..3 --out renamed", "status", "renamed")

	args := []string{"--vary", "x=1..3", "--set", "load=0.04Mbps", "--accept-binary", "--jobs", "1"}
	expect(t, badUsage, "add --accept-binary", sweepArgs("out", args[:4]...)...)
	if out := expect(t, succeeded, "0.1.0 and 0.2.0", sweepArgs("out", args...)...); ran(out) != "3" {
		t.Errorf("it ran %s", ran(out))
	}
	lost, _ := filepath.Glob("renamed/packets/*")
	noError(t, os.Remove(lost[0]))
	expect(t, badUsage, "packets has lost a file", "status", "renamed")
	if out := must(t, sweepArgs("renamed", args...)...); ran(out) != "13" {
		t.Errorf("it ran %s", ran(out))
	}
	for _, dir := range []string{"out", "renamed"} {
		rows := tables(t, dir)
		if len(rows["runs"]) != 3 || len(rows["packets"]) != 3*5 || rows["runs"][2]["load"] != "40kbps" || traces.Verify(dir) != nil {
			t.Error(dir, rows["runs"], len(rows["packets"]))
		}
	}
}

func TestNamesThatDifferInCaseFailOneRun(t *testing.T) {
	for call, name := range map[string]string{`sim.metric(name, 1)`: "column", `sim.record(name, { a = 1 })`: "table", `sim.record("t", { [name] = 1 })`: "column"} {
		inFolder(t, `local p = sim.params { name = "" } local name = p.name print(name) `+call)
		out := expect(t, runFailed, "3 of 3 runs done, 1 failed", sweepArgs("out", "--vary", "name=Gain,gain,other", "--jobs", "1")...)
		if !strings.Contains(out.stdout, "the "+name+` "`) || !strings.Contains(out.stdout, `"Gain"`) || !strings.Contains(out.stdout, `"gain"`) {
			t.Error(out.stdout)
		}
		all := sortedRows(t, "out")
		text := strings.Join(append(all["runs"], all["t"]...), "")
		if strings.Contains(text, "Gain:") && strings.Contains(text, "gain:") || all["Gain"] != nil && all["gain"] != nil || len(all[traces.LogTable]) != 3 {
			t.Error(all)
		}
		noError(t, traces.Verify("out"))
	}
}
