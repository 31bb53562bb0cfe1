//go:build unix

package cli

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/airtime/airtime/traces"
)

// useCluster takes only the cluster of .ci/slurm, and never one that the machine
// happens to belong to.
func useCluster(t *testing.T) {
	t.Helper()
	conf := os.Getenv("AIRTIME_TEST_SLURM")
	t.Setenv("SLURM_CONF", conf)
	if conf != "" && exec.CommandContext(t.Context(), "sinfo").Run() == nil {
		return
	}
	const message = "the test cluster is not running; see .ci/slurm"
	if os.Getenv("CI") != "" {
		t.Fatal(message)
	}
	t.Skip(message)
}

func slurm(t *testing.T, command ...string) string {
	t.Helper()
	output, err := exec.CommandContext(t.Context(), command[0], command[1:]...).CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %v: %s", command, err, output)
	}
	return string(output)
}

func TestSlurmGivesTheRowsOfALocalSweep(t *testing.T) {
	useCluster(t)
	const awkward = `it's a "100%j" $(folder)`
	dir := filepath.Join(t.TempDir(), awkward)
	if err := os.Mkdir(dir, 0o777); err != nil {
		t.Fatal(err)
	}
	t.Chdir(dir)
	// Every task stops partway, until the file go appears.
	write(t, "s.lua", varied+` while p.x == 6 and not pcall(sim.read, "go") do end`)
	design := []string{"--vary", "x=1..6", "--runs", "20", "--set", "load=" + awkward + "\n#SBATCH `x`"}
	p := launch(t, sweepArgs("out", append(design, "--slurm", "--partition", "debug", "--time", "5", "--mem", "200M", "--sbatch=--comment="+awkward)...)...)
	if !p.until(exists("out/.sweep/*/batch-*")) {
		t.Fatal(&p.output)
	}
	var running []string
	if !p.until(func() bool {
		running = strings.Fields(slurm(t, "squeue", "--noheader", "--states=running", "--format=%i"))
		return len(running) >= 2
	}) {
		t.Fatal(&p.output)
	}
	job := slurm(t, "scontrol", "show", "job", running[0])
	slurm(t, "scancel", running[0])
	slurm(t, "scontrol", "requeue", running[1])
	p.until(func() bool { return !strings.Contains(slurm(t, "squeue", "--format=%i "), running[0]+" ") })
	write(t, "go", "")
	for _, want := range []string{"TimeLimit=00:05:00", "MinMemoryNode=200M", "Comment=" + awkward} {
		if !strings.Contains(job, want) {
			t.Errorf("no %s in %s", want, job)
		}
	}
	<-p.ended
	if text := p.output.String(); !p.ProcessState.Success() || !strings.Contains(text, "(runs: 120, tasks: 4)") || strings.Count(text, "Submitted") != 2 {
		t.Fatalf("%v: %s", p.ProcessState, text)
	}
	must(t, sweepArgs("local", design...)...)
	sameResults(t, "out", "local")
	if !exists("out/.slurm/*_0.log")() {
		t.Error("the tasks left no logs")
	}
}

func TestSlurmDetachesAndCancels(t *testing.T) {
	useCluster(t)
	inFolder(t, varied+` while p.x == 2 do end`)
	args := sweepArgs("out", "--vary", "x=1,2", "--slurm")
	expect(t, badUsage, "nvalid partition", append(args, "--partition", "none")...)
	expect(t, succeeded, "Submitted", append(args, "--detach")...)
	expect(t, succeeded, "nothing more is submitted", append(args, "--detach")...)
	p := launch(t, args...)
	p.until(func() bool {
		time.Sleep(50 * time.Millisecond)
		s, err := traces.OpenSweep("out")
		return err == nil && len(s.Points[0].Runs) == 1 && exists("out/.sweep/claim-all/*/beat")()
	})
	expect(t, succeeded, "Cancelled", "cancel", "out")
	<-p.ended
	if text := p.output.String(); !strings.Contains(text, "was cancelled") || strings.Contains(text, "Submitted") {
		t.Errorf("%v: %s", p.ProcessState, text)
	}
	expect(t, succeeded, "1 of 2 runs done, 0 failed, 1 missing. To resume", "status", "out")
}

func TestSlurmSaysWhyTasksWait(t *testing.T) {
	useCluster(t)
	inFolder(t, varied)
	args := sweepArgs("out", "--vary", "x=1,2", "--slurm")
	for _, more := range [][]string{nil, {"--detach"}} {
		expect(t, badUsage, "PartitionTimeLimit", slices.Concat(args, []string{"--partition", "brief", "--time", "10"}, more)...)
	}
	expect(t, succeeded, "2 pending: JobHeldUser", append(args, "--sbatch=--hold", "--detach")...)

	copyFolder(t, "out", "copy")
	expect(t, succeeded, "Cancelled 0 ", "cancel", "copy")
	expect(t, succeeded, "2 pending: JobHeldUser", "status", "out")
	if err := os.Rename("out", "renamed"); err != nil {
		t.Fatal(err)
	}
	expect(t, succeeded, "Cancelled 2 ", "cancel", "renamed")
}

// wrapSbatch puts a script in front of the cluster's sbatch, which it can call as $real.
func wrapSbatch(t *testing.T, script string) {
	t.Helper()
	sbatch, err := exec.LookPath("sbatch")
	dir := t.TempDir()
	if err := errors.Join(err, os.WriteFile(filepath.Join(dir, "sbatch"), []byte("#!/bin/sh\nreal="+sbatch+"\n"+script), 0o777)); err != nil {
		t.Fatal(err)
	}
	t.Setenv("PATH", dir+":"+os.Getenv("PATH"))
}

// Only a cluster with a database has limits on submissions, and only a busy one times out.
func TestSlurmSurvivesItsSbatch(t *testing.T) {
	const limit = `echo "sbatch: error: AssocMaxSubmitJobLimit" >&2; exit 1`
	for _, c := range []struct {
		script string
		status int
		want   string
	}{
		{`$real "$@" >/dev/null; echo "sbatch: error: Socket timed out on send/recv operation" >&2; exit 1`, succeeded, "4 of 4 runs done"},
		{`case "$*" in *--array=0-[01]\ *) exec $real "$@";; esac; ` + limit, succeeded, "(runs: 4, tasks: 2)"},
		{limit, badUsage, "Wait for your other jobs"},
		{`exec $real --test-only "$@"`, badUsage, "made no job"},
	} {
		t.Run(c.want, func(t *testing.T) {
			useCluster(t)
			inFolder(t, varied)
			wrapSbatch(t, c.script)
			if out := expect(t, c.status, c.want, sweepArgs("out", "--vary", "x=1..4", "--slurm")...); strings.Count(out.stderr, "Submitted") > 1 {
				t.Error(out.stderr)
			}
		})
	}
}

func TestRedoCoversTheTasksThatWereUnderWay(t *testing.T) {
	inFolder(t, `local y = require("idea") sim.run { 0 } print("has read") while not pcall(sim.read, "go") do end sim.metric("y", y)`)
	write(t, "idea.lua", "return 1")
	bin := t.TempDir()
	for name, script := range map[string]string{
		"sbatch": `for a; do case $a in --job-name=*) name=${a#*=};; esac; done; echo "$name|1|RUNNING|None|p|$a" >queue
			(SLURM_ARRAY_TASK_ID=0 sh "$a"; : >queue) >log 2>&1 & echo 1`,
		"squeue":   `cat queue 2>/dev/null; if [ -e edited ]; then : >go; fi`,
		"scontrol": "",
	} {
		noError(t, os.WriteFile(filepath.Join(bin, name), []byte("#!/bin/sh\n"+script), 0o777))
	}
	t.Setenv("PATH", bin+":"+os.Getenv("PATH"))
	args := sweepArgs("out", "--slurm", "--timeout", "30s")
	must(t, append(args, "--detach")...)
	for start := time.Now(); !exists("log")() || !strings.Contains(readText(t, "log"), "has read"); time.Sleep(10 * time.Millisecond) {
		if time.Since(start) > 30*time.Second {
			t.Fatal("the task did not start")
		}
	}
	write(t, "idea.lua", "return 2")
	write(t, "edited", "")
	must(t, append(args, "--redo-changed")...)
	if runs := tables(t, "out")["runs"]; len(runs) != 1 || runs[0]["y"] != 2.0 {
		t.Error(runs)
	}
}
