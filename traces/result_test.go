package traces

import (
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/airtime/airtime/models/record"
)

func committedSample(t *testing.T, m Manifest) (*Folder, *Result) {
	t.Helper()
	f := newFolder(t)
	check(t, writeSample(f))
	check(t, f.Commit(m, okRun))
	result, err := Open(f.Dir())
	check(t, err)
	return f, result
}

func ignoreRows(record.Schema, record.Batch) error { return nil }

func TestManifest(t *testing.T) {
	want := Manifest{formatVersion, "v1", "cell.lua", "if a < b then\r\n", []Input{{"in.csv", "ab12", 3}}, nil}
	_, result := committedSample(t, want)
	if !reflect.DeepEqual(result.Manifest(), want) || !slices.Equal(result.Tables(), []string{"log", "runs"}) {
		t.Error(result.Manifest(), result.Tables())
	}
	f, _ := committedSample(t, Manifest{ScenarioText: "<\xe9"})
	data, err := os.ReadFile(f.path("manifest.json"))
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
	if _, err = Open(filepath.Join(t.TempDir(), "absent")); !errors.Is(err, os.ErrNotExist) {
		t.Error(err)
	}
}

func TestScanReadsEveryFile(t *testing.T) {
	f, result := committedSample(t, Manifest{})
	check(t, os.Link(f.path("log", partFile), f.path("log", "part-00001.parquet")))
	check(t, os.WriteFile(f.path("log", "._"+partFile), nil, 0o666))
	readScan(t, f.Dir(), "log").mustEqual(t, contents{sampleLog.columns, slices.Repeat(sampleLog.rows, 2)})

	check(t, os.Link(f.path("runs", partFile), f.path("log", "stray.parquet")))
	wantError(t, result.Scan("log", ignoreRows), "stray.parquet has other columns")
	wantError(t, result.Scan("frames", ignoreRows), `no table "frames"; it has log, runs`)
	stop := errors.New("stop")
	if err := result.Scan("log", func(record.Schema, record.Batch) error { return stop }); !errors.Is(err, stop) {
		t.Error(err)
	}
}

func TestATruncatedFileIsNamed(t *testing.T) {
	f, result := committedSample(t, Manifest{})
	path := f.path("log", partFile)
	info, err := os.Stat(path)
	check(t, err)
	for size := range info.Size() {
		check(t, os.Truncate(path, info.Size()-1-size))
		wantError(t, result.Scan("log", ignoreRows), path, "truncated")
	}
}
