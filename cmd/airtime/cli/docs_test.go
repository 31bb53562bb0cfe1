//go:build unix

package cli

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"
)

// repository is found before any test changes its folder.
var repository, _ = filepath.Abs("../../..")

// findPython returns an interpreter that has the packages of the analysis guide.
var findPython = sync.OnceValues(func() (string, error) {
	python := os.Getenv("AIRTIME_TEST_PYTHON")
	if python == "" {
		python = "python3"
	}
	const probe = `import importlib.util as u, sys; sys.exit(not all(map(u.find_spec, "duckdb pandas polars pyarrow matplotlib".split())))`
	return python, exec.Command(python, "-c", probe).Run()
})

// example is a fenced block of a page, or one of its indented commands, whose
// language is "command". Go and shell blocks have tests of their own.
type example struct {
	line           int
	language, text string
}

func examplesOf(page string) []example {
	var examples []example
	var open *example
	for i, line := range strings.Split(page, "\n") {
		language, fence := strings.CutPrefix(line, "```")
		switch {
		case fence && open == nil:
			open = &example{line: i + 1, language: language}
		case fence:
			examples, open = append(examples, *open), nil
		case open != nil:
			open.text += line + "\n"
		case strings.HasPrefix(line, "    "):
			examples = append(examples, example{i + 1, "command", strings.TrimSpace(line)})
		}
	}
	return examples
}

// TestEveryExampleInTheDocsRuns runs each page's examples in order, in an empty
// folder, as a reader would.
func TestEveryExampleInTheDocsRuns(t *testing.T) {
	pages, _ := filepath.Glob(filepath.Join(repository, "docs", "*.md"))
	bin := t.TempDir()
	if err := os.Symlink(self(t), filepath.Join(bin, "airtime")); err != nil || len(pages) == 0 {
		t.Fatal(pages, err)
	}
	for _, page := range append(pages, filepath.Join(repository, "README.md")) {
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Parallel()
			text, err := os.ReadFile(page)
			if err != nil {
				t.Fatal(err)
			}
			checkLinks(t, page, string(text))
			r := reader{t, t.TempDir(), bin}
			for _, e := range examplesOf(string(text)) {
				r.try(e)
			}
		})
	}
}

var link = regexp.MustCompile(`\]\(([^)#:]+)[)#]`)

func checkLinks(t *testing.T, page, text string) {
	for _, match := range link.FindAllStringSubmatch(text, -1) {
		if _, err := os.Stat(filepath.Join(filepath.Dir(page), match[1])); err != nil {
			t.Error(err)
		}
	}
}

type reader struct {
	t        *testing.T
	dir, bin string
}

// fileName is a first line that names the file in which to save a block.
var fileName = regexp.MustCompile(`^(?:--|#) (\w+\.(?:lua|csv|tcl))\b`)

func (r reader) try(e example) {
	switch e.language {
	case "command":
		r.command(e)
	case "csv", "tcl":
		if name := fileName.FindStringSubmatch(e.text); name != nil {
			r.save(name[1], e.text)
		}
	case "lua":
		if name := fileName.FindStringSubmatch(e.text); name != nil {
			r.save(name[1], e.text) // a command that follows uses it
		} else if r.save("example.lua", e.text); strings.Contains(e.text, "sim.study") {
			r.shell(e, "airtime check example.lua")
		} else {
			r.shell(e, "airtime run example.lua")
		}
	case "sql":
		r.save("example.sql", e.text)
		r.shell(e, r.python()+` -c 'import duckdb; assert duckdb.sql(open("example.sql").read()).fetchall()'`)
	case "python":
		r.save("example.py", e.text)
		if r.shell(e, r.python()+" example.py"); os.Getenv("CI") != "" {
			r.shell(e, r.python()+" -m ruff check --no-cache example.py")
		}
	}
}

func (r reader) python() string {
	python, err := findPython()
	if err != nil && os.Getenv("CI") != "" {
		r.t.Fatal("no Python with scenarios/analysis/requirements.txt: ", err)
	} else if err != nil {
		r.t.Skip("set AIRTIME_TEST_PYTHON to a Python with scenarios/analysis/requirements.txt")
	}
	return python
}

var (
	placeholder = regexp.MustCompile(`\[|\b(SCENARIO|NAME|FILE|DIR)\b|\w\|\w`)
	flagName    = regexp.MustCompile(`--[a-z-]+`)
)

func (r reader) command(e example) {
	line := strings.Replace(e.text, "go run ./cmd/airtime", "airtime", 1)
	words := strings.Fields(line)
	switch {
	case words[0] == "python":
		r.shell(e, r.python()+" "+filepath.Join(repository, words[1])+" "+strings.Join(words[2:], " "))
	case words[0] == "go" || strings.HasPrefix(words[0], ".ci/") || words[0] == "git":
		// These build, test and measure the repository itself, as CI does.
	case words[0] != "airtime":
		r.t.Errorf("line %d: %q is indented like a command, and this test cannot run it", e.line, line)
	case placeholder.MatchString(line) || slices.Contains(words, "--slurm") || words[1] == "cancel":
		// A synopsis, or a command for a cluster, which has a test of its own.
		help := r.shell(e, "airtime "+words[1]+" --help")
		for _, flag := range flagName.FindAllString(line, -1) {
			if !strings.Contains(help, flag+" ") {
				r.t.Errorf("line %d: airtime %s has no flag %s", e.line, words[1], flag)
			}
		}
	case words[1] == "sweep" && strings.HasSuffix(words[2], "-study"):
		r.shell(e, line+" --set quick=true")
	default:
		r.shell(e, line)
	}
}

func (r reader) save(name, text string) {
	if err := os.WriteFile(filepath.Join(r.dir, name), []byte(text), 0o666); err != nil {
		r.t.Fatal(err)
	}
}

func (r reader) shell(e example, line string) string {
	cmd := exec.CommandContext(r.t.Context(), "sh", "-c", line)
	cmd.Dir, cmd.Env = r.dir, append(os.Environ(), fmt.Sprintf("PATH=%s:%s", r.bin, os.Getenv("PATH")))
	output, err := cmd.CombinedOutput()
	if err != nil {
		r.t.Fatalf("line %d: %s: %v\n%s", e.line, line, err, output)
	}
	return string(output)
}

// The analysis script is an independent account of the metrics. Here it also meets a
// measured area, moving nodes and TDMA, and results that have been tampered with.
func TestTheRawTablesGiveTheMetrics(t *testing.T) {
	inFolder(t, "")
	script := []string{filepath.Join(repository, "scenarios/analysis/analyse.py"), "out"}
	python := reader{t: t}.python()
	must(t, "run", "paper", "--set", "nodes=100", "--set", "mobile=true", "--set", "load=8Mbps", "--set", "warmup=0.55s",
		"--set", "duration=1s", "--trace", "packets,energy", "--out", "out")
	if output, err := exec.Command(python, script...).CombinedOutput(); err != nil || !strings.HasPrefix(string(output), "6 of 6 ") {
		t.Fatalf("%v\n%s", err, output)
	}

	const tamper = `import duckdb, glob; f = glob.glob("out/packets/*.parquet")[0]; duckdb.read_parquet(f).create("p"); ` +
		`duckdb.sql("from p where packet_id % 50 > 0").write_parquet(f)`
	if output, err := exec.Command(python, "-c", tamper).CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	if output, err := exec.Command(python, script...).CombinedOutput(); err == nil || !strings.Contains(string(output), "throughput_bps is") {
		t.Errorf("missing packets went unnoticed: %v\n%s", err, output)
	}
}
