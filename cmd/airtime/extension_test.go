package main

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

func TestAnotherModuleBuildsItsOwnCommand(t *testing.T) {
	root, err := filepath.Abs("../..")
	if err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS("testdata/extension")); err != nil {
		t.Fatal(err)
	}
	run := func(status int, name string, args ...string) string {
		t.Helper()
		var stdout, stderr strings.Builder
		cmd := exec.CommandContext(t.Context(), name, args...)
		cmd.Dir, cmd.Stdout, cmd.Stderr = dir, &stdout, &stderr
		// A workspace reads the go.mod of modules that no build needs, so it may download.
		cmd.Env = append(cmd.Environ(), "GOFLAGS=-buildvcs=false", "GOWORK=")
		if err := cmd.Run(); cmd.ProcessState.ExitCode() != status {
			t.Fatalf("%s %v: %v, want status %d\n%s", name, args, err, status, &stderr)
		}
		if status != 0 {
			return stderr.String()
		}
		return stdout.String()
	}
	mine := filepath.Join(dir, "myairtime.exe") // a name that every system will run
	run(0, "go", "mod", "init", "example.com/myairtime")
	run(0, "go", "work", "init", ".", root)
	run(0, "go", "build", "-ldflags=-s -w", "-o", mine, ".")

	for wall, passes := range map[string]bool{"10dB": true, "11dB": false} {
		var result struct{ Metrics map[string]float64 }
		err := json.Unmarshal([]byte(run(0, mine, "run", "office.lua", "--set", "wall="+wall, "--json")), &result)
		if err != nil || result.Metrics["throughput_bps"] > 0 != passes {
			t.Errorf("with walls of %s: %v, %v", wall, result.Metrics, err)
		}
	}
	if text := run(0, mine, "describe", "loss.walls"); !strings.Contains(text, "distance between walls") {
		t.Errorf("describe gives %s", text)
	}
	run(0, mine, "check", "office.lua")
	if text := run(2, mine, "check", "office.lua", "--set", "wall=101dB"); !strings.Contains(text, "office.lua:4: loss.walls") {
		t.Errorf("a value out of range gives %s", text)
	}
	// A sweep's workers must know the model too.
	run(0, mine, "sweep", "office.lua", "--vary", "wall=3dB,12dB", "--out", "walls")
}

func TestTheManualShowsTheTestedCode(t *testing.T) {
	page, err := os.ReadFile("../../docs/contribute/extending.md")
	if err != nil {
		t.Fatal(err)
	}
	for file, from := range map[string]string{
		"testdata/extension/main.go": "func main", "testdata/extension/walls.go": "// Walls", "../../models/network/example_test.go": "\tsim := ",
	} {
		code, err := os.ReadFile(file)
		_, shown, found := strings.Cut(string(code), from)
		if err != nil || !found || !strings.Contains(string(page), from+shown) {
			t.Errorf("docs/contribute/extending.md differs from %s (%v)", file, err)
		}
	}
}
