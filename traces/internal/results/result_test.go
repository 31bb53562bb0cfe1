package results

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/airtime/airtime/models/record"
	"github.com/airtime/airtime/traces/internal/layout"
	"github.com/airtime/airtime/traces/internal/single"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantError(t *testing.T, err error, parts ...string) {
	t.Helper()
	if err == nil || slices.ContainsFunc(parts, func(part string) bool { return !strings.Contains(err.Error(), part) }) {
		t.Errorf("got the error %v, want one with %q", err, parts)
	}
}

func newFolder(t *testing.T) *single.Folder {
	t.Helper()
	f, err := single.Create(t.TempDir())
	check(t, err)
	t.Cleanup(f.Discard)
	return f
}

// committedSample has a table log of two rows, of which the first has a NULL.
func committedSample(t *testing.T, m layout.Manifest) (*single.Folder, *Result) {
	t.Helper()
	f := newFolder(t)
	schema := record.Schema{Name: "log", Columns: []record.Column{{Name: "a", Type: record.Int}, {Name: "b", Type: record.Int}}}
	vectors := []record.Vector{{Ints: []int64{7, 7}, Null: []bool{false, false}}, {Ints: []int64{0, 7}, Null: []bool{true, false}}}
	check(t, f.Sink("r1").Write(schema, record.Batch{Rows: 2, Vectors: vectors}))
	check(t, f.Commit(m, layout.Run{ID: "r1", Seed: 1, Status: layout.StatusOK}))
	result, err := Open(f.Dir())
	check(t, err)
	return f, result
}

func ignoreRows(record.Schema, record.Batch) error { return nil }

func TestManifest(t *testing.T) {
	want := layout.Manifest{
		FormatVersion: layout.FormatVersion, AirtimeVersion: "v1", Scenario: "cell.lua", ScenarioText: "if a < b then\r\n",
		Inputs: []layout.Input{{Path: "in.csv", SHA256: "ab12", Bytes: 3}},
	}
	_, result := committedSample(t, want)
	if !reflect.DeepEqual(result.Manifest(), want) || !slices.Equal(result.Tables(), []string{"log", "runs"}) {
		t.Error(result.Manifest(), result.Tables())
	}
	f, _ := committedSample(t, layout.Manifest{ScenarioText: "<\xe9"})
	data, err := os.ReadFile(filepath.Join(f.Dir(), "manifest.json"))
	check(t, err)
	const text = `{"format_version":1,"airtime_version":"","scenario":"","scenario_text":"<\\xe9","inputs":[]}`
	if got := strings.Join(strings.Fields(string(data)), ""); got != text {
		t.Error(got)
	}
}

func TestOpenSaysWhatIsWrong(t *testing.T) {
	for text, want := range map[string]string{
		`{"format_version": 1, "scen`:        "truncated",
		``:                                   "truncated",
		`{"format_version": 2, "inputs": 1}`: "use a newer airtime",
		`{"name": "a web page"}`:             "not an airtime manifest",
		`{"format_version": 1}`:              "no runs table",
	} {
		dir := t.TempDir()
		check(t, os.WriteFile(filepath.Join(dir, "manifest.json"), []byte(text), 0o666))
		_, err := Open(dir)
		wantError(t, err, dir, want)
	}
	_, err := Open(t.TempDir())
	wantError(t, err, "not a result folder")
	_, err = Open(newFolder(t).Dir())
	wantError(t, err, "killed")
	_, err = Open(filepath.Join(t.TempDir(), "absent"))
	if !errors.Is(err, os.ErrNotExist) {
		t.Error(err)
	}
}

func TestScanReadsEveryFile(t *testing.T) {
	f, result := committedSample(t, layout.Manifest{})
	check(t, os.Link(filepath.Join(f.Dir(), "log", layout.PartFile), filepath.Join(f.Dir(), "log", "part-00001.parquet")))
	check(t, os.WriteFile(filepath.Join(f.Dir(), "log", "._"+layout.PartFile), nil, 0o666))
	rows := record.Memory{}
	check(t, result.Scan("log", rows.Write))
	if got, file := fmt.Sprint(rows["log"]), "map[a:7 run_id:r1] map[a:7 b:7 run_id:r1]"; got != "["+file+" "+file+"]" {
		t.Error(got)
	}

	check(t, os.Link(filepath.Join(f.Dir(), "runs", layout.PartFile), filepath.Join(f.Dir(), "log", "stray.parquet")))
	wantError(t, result.Scan("log", ignoreRows), "stray.parquet has other columns")
	wantError(t, result.Scan("frames", ignoreRows), `no table "frames"; it has log, runs`)
	stop := errors.New("stop")
	if err := result.Scan("log", func(record.Schema, record.Batch) error { return stop }); !errors.Is(err, stop) {
		t.Error(err)
	}
}

func TestATruncatedFileIsNamed(t *testing.T) {
	f, result := committedSample(t, layout.Manifest{})
	path := filepath.Join(f.Dir(), "log", layout.PartFile)
	info, err := os.Stat(path)
	check(t, err)
	for size := range info.Size() {
		check(t, os.Truncate(path, info.Size()-1-size))
		wantError(t, result.Scan("log", ignoreRows), path, "truncated")
	}
}
