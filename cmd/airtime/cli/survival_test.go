//go:build unix

package cli

import (
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/airtime/airtime/traces"
)

// process is the command, running in a process group of its own.
type process struct {
	*exec.Cmd
	output strings.Builder
	ended  chan struct{}
}

func launch(t *testing.T, args ...string) *process {
	t.Helper()
	p := &process{Cmd: exec.CommandContext(t.Context(), self(t), args...), ended: make(chan struct{})}
	p.Stdout, p.Stderr, p.SysProcAttr = &p.output, &p.output, &syscall.SysProcAttr{Setpgid: true}
	if err := p.Start(); err != nil {
		t.Fatal(err)
	}
	go func() {
		_ = p.Wait()
		close(p.ended)
	}()
	return p
}

// until waits for a condition, and reports false if the process ends first.
func (p *process) until(condition func() bool) bool {
	for !condition() {
		select {
		case <-p.ended:
			return false
		case <-time.After(200 * time.Microsecond):
		}
	}
	return true
}

func (p *process) end(signal syscall.Signal) {
	_ = syscall.Kill(-p.Process.Pid, signal)
	<-p.ended
}

func exists(pattern string) func() bool {
	return func() bool { found, _ := filepath.Glob(pattern); return found != nil }
}

// checkWhole fails if a run can be seen without its other tables.
func checkWhole(t *testing.T, dir string) {
	t.Helper()
	rows := tables(t, dir)
	for table, each := range map[string]int{"nodes": 2, "own": 1, traces.LogTable: 1} {
		counts := map[any]int{}
		for _, row := range rows[table] {
			counts[row["run_id"]]++
		}
		for _, run := range rows["runs"] {
			if counts[run["run_id"]] != each {
				t.Fatalf("%v has %d rows in %s", run, counts[run["run_id"]], table)
			}
		}
	}
}

func TestKillsLoseAndRepeatNothing(t *testing.T) {
	inFolder(t, varied)
	args := func(out, points string) []string { return sweepArgs(out, "--vary", "x=1.."+points, "--runs", "20") }
	// Each round has more to do, and is killed a step further into storing it.
	for round, moment := range []string{"manifest.json", ".sweep/*/tmp-*/*.piece", ".sweep/*/batch-*", ".sweep/*/journal.json", "own/*", ".sweep/publish/*/staged"} {
		p := launch(t, args("out", string(rune('2'+round)))...)
		if p.until(exists("out/" + moment)) {
			p.end(syscall.SIGKILL)
		}
		checkWhole(t, "out")
	}
	must(t, args("out", "8")...)
	must(t, args("clean", "8")...)
	sameResults(t, "out", "clean")
	if exists("out/.sweep/*/*")() {
		t.Error("the kills left litter")
	}
}

func TestCtrlCKeepsWhatIsDoneAndASecondSweepIsRefused(t *testing.T) {
	inFolder(t, varied+` while p.x == 2 do end`)
	args := sweepArgs("out", "--vary", "x=1,2")
	p := launch(t, args...)
	p.until(exists("out/.sweep/*/tmp-*/*.piece"))
	expect(t, badUsage, "another sweep is running", args...)
	expect(t, succeeded, "The sweep is running", "status", "out")
	p.end(syscall.SIGINT)
	if p.ProcessState.ExitCode() != runFailed || !strings.Contains(p.output.String(), "the same command resumes") {
		t.Errorf("%v: %s", p.ProcessState, &p.output)
	}
	expect(t, succeeded, "1 of 2 runs done, 0 failed, 1 missing. To resume: airtime sweep s.lua --out out --vary x=1,2", "status", "out")
	checkWhole(t, "out")
}

func TestARestartWaitsForShards(t *testing.T) {
	inFolder(t, varied+` while true do end`)
	p := launch(t, sweepArgs("out", "--shard", "1/2")...)
	defer p.end(syscall.SIGKILL)
	p.until(exists("out/manifest.json"))
	expect(t, badUsage, "(part: 1-of-2)", sweepArgs("out", "--restart")...)
}

func TestASweepResumesAfterAFullDisk(t *testing.T) {
	inFolder(t, varied+` for i = 1, 200 do sim.record("bulk", { r = math.random() }) end`)
	args := sweepArgs("out", "--vary", "x=1..3", "--runs", "30")
	must(t, sweepArgs("out")...)
	cmd := exec.CommandContext(t.Context(), "sh", append([]string{"-c", `ulimit -f 64 && exec "$0" "$@"`, self(t)}, args...)...)
	if text, _ := cmd.CombinedOutput(); cmd.ProcessState.ExitCode() != runFailed || !strings.Contains(string(text), "cannot write results to out: ") {
		t.Fatalf("%v: %s", cmd.ProcessState, text)
	}
	checkWhole(t, "out")
	must(t, args...)
	must(t, append(args, "--out", "clean")...)
	sameResults(t, "out", "clean")
}

const faults = `
	local p = sim.params { fault = "none" }
	sim.run { duration = 1 }
	if p.fault == "error" then error("broken") end
	if p.fault == "loop" then while true do end end
	if p.fault == "builtin" then string.find(("a"):rep(5000), ("a*"):rep(20) .. "b") end
	local heap = {}
	while p.fault == "heap" do heap[#heap + 1] = ("x"):rep(1e5) .. #heap end`

func TestARunFailsAlone(t *testing.T) {
	inFolder(t, faults)
	limits := []string{"--timeout", "1s", "--memory", "30MB"}
	expect(t, runFailed, "--set fault=heap --seed 1 --timeout 1s --memory 30MB", sweepArgs("out", append(limits, "--vary", "fault=loop,builtin,heap,error,none", "--jobs", "2")...)...)
	want := map[any]string{"error": "s.lua:4: broken", "loop": "(--timeout)", "builtin": "(--timeout)", "heap": "(--memory)", "none": ""}
	for _, row := range tables(t, "out")["runs"] {
		reason, _ := row["error"].(string)
		if !strings.HasSuffix(reason, want[row["fault"]]) || (row["status"] == "ok") != (row["fault"] == "none") {
			t.Error(row)
		}
		delete(want, row["fault"])
	}
	if len(want) > 0 {
		t.Error("no rows for ", want)
	}
	for fault, flag := range map[string][]string{"builtin": {"--timeout", "50ms"}, "heap": {"--memory", "30MB"}} {
		p := launch(t, append([]string{"run", "s.lua", "--out", fault, "--set", "fault=" + fault}, flag...)...)
		<-p.ended
		if text := p.output.String(); p.ProcessState.ExitCode() != runFailed || !strings.HasSuffix(text, "("+flag[0]+")\n") || exists(fault)() {
			t.Errorf("%v: %s", p.ProcessState, text)
		}
	}
}

func TestARunThatKillsItsWorkerFailsAlone(t *testing.T) {
	inFolder(t, faults)
	// The system ends a process that has used a second of CPU time.
	cmd := exec.CommandContext(t.Context(), "sh", "-c", `ulimit -t 1 && exec "$0" sweep s.lua --vary fault=loop,none --jobs 1 --out out`, self(t))
	text, _ := cmd.CombinedOutput()
	if !strings.Contains(string(text), "2 of 2 runs done, 1 failed") || !strings.Contains(string(text), "the run's process died") {
		t.Errorf("%v: %s", cmd.ProcessState, text)
	}
}
