//go:build unix

package cli

import (
	"bufio"
	"os"
	"os/exec"
	"strings"
	"testing"
)

func self(t *testing.T) string {
	t.Helper()
	path, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	return path
}

// busy writes frames for ever, and says "going" once plenty are on disk.
const busy = `
	local n = sim.nodes { positions = layout.grid {}, radio = radio.wifi {} }
	sim.flow { from = n[1], to = n[2] }
	sim.trace { "frames" }
	sim.at(120, function() print("going") end)
	sim.run { duration = "1000d" }`

func TestCtrlCLeavesNothing(t *testing.T) {
	for _, script := range []string{busy, `print("going") while true do pcall(function() while true do end end) end`} {
		inFolder(t, script)
		var stderr strings.Builder
		cmd := exec.CommandContext(t.Context(), self(t), "run", "s.lua")
		cmd.Stderr = &stderr
		stdout, err := cmd.StdoutPipe()
		if err != nil || cmd.Start() != nil || !bufio.NewScanner(stdout).Scan() || cmd.Process.Signal(os.Interrupt) != nil {
			t.Fatal("the run did not get going: ", err, stderr.String())
		}
		_ = cmd.Wait()
		if left := filesHere(t); cmd.ProcessState.ExitCode() != runFailed || stderr.String() != "error: interrupted; nothing was written\n" || len(left) != 1 {
			t.Errorf("%v, %q, leaving %v", cmd.ProcessState, stderr.String(), left)
		}
	}
}

func TestAFullDiskLeavesNothing(t *testing.T) {
	inFolder(t, busy)
	cmd := exec.CommandContext(t.Context(), "sh", "-c", `ulimit -f 64 && exec "$0" run s.lua --out out`, self(t))
	text, _ := cmd.CombinedOutput()
	if left := filesHere(t); cmd.ProcessState.ExitCode() != runFailed || !strings.Contains(string(text), "cannot write results to out: ") || len(left) != 1 {
		t.Errorf("%v, %q, leaving %v", cmd.ProcessState, text, left)
	}
}
