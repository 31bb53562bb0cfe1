package single

import (
	"errors"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/airtime/airtime/models/record"
	"github.com/airtime/airtime/traces/internal/layout"
)

// oneRow writes a row in which each named column is 7.
func oneRow(f *Folder, table string, columns ...string) error {
	schema, batch := record.Schema{Name: table}, record.Batch{Rows: 1}
	for _, name := range columns {
		schema.Columns = append(schema.Columns, record.Column{Name: name, Type: record.Int})
		batch.Vectors = append(batch.Vectors, record.Vector{Ints: []int64{7}, Null: []bool{false}})
	}
	return f.Sink("r1").Write(schema, batch)
}

var sampleLog = contents{[]string{"run_id", "a", "b"}, [][]any{{"r1", int64(7), nil}, {"r1", int64(7), int64(7)}}}

// writeSample writes a capture and a table that grows.
func writeSample(f *Folder) error {
	_, err := f.captureNamed("frames.pcap")
	return errors.Join(f.fail(err), oneRow(f, "log", "a"), oneRow(f, "log", "a", "b"))
}

func TestNothingShowsUntilCommit(t *testing.T) {
	f := newFolder(t)
	check(t, writeSample(f))
	for _, pattern := range []string{"[^.]*", "*/*.parquet"} {
		if found, _ := fs.Glob(os.DirFS(f.Dir()), pattern); len(found) > 0 {
			t.Error(found)
		}
	}
	check(t, f.Commit(layout.Manifest{}, okRun))
	wantError(t, f.Commit(layout.Manifest{}, okRun), "already committed")
	wantError(t, oneRow(f, "late"), "already committed")
	f.Discard()
	wantTree(t, f.Dir(), "log", "log/"+layout.PartFile, "manifest.json", "pcap", "pcap/frames.pcap", "runs", "runs/"+layout.PartFile)
	if data, err := os.ReadFile(f.path("pcap", "frames.pcap")); len(data) != 24 { // a header
		t.Error(data, err)
	}
}

// flakyFile fails one operation, and lets those after it succeed.
type flakyFile struct {
	diskFile
	step func() error
}

func (f flakyFile) Write(p []byte) (int, error) {
	if err := f.step(); err != nil {
		return 0, err
	}
	return f.diskFile.Write(p)
}

func (f flakyFile) Sync() error { return f.step() }

func (f flakyFile) Close() error {
	injected := f.step()
	if err := f.diskFile.Close(); err != nil {
		return err
	}
	return injected
}

func TestAFullDiskAtAnyStepLeavesNothing(t *testing.T) {
	for failAt := 1; ; failAt++ {
		f, steps := newFolder(t), 0
		step := func() error {
			steps++
			if steps == failAt {
				return &fs.PathError{Op: "write", Path: "part.tmp", Err: syscall.ENOSPC}
			}
			return nil
		}
		f.create = func(path string) (diskFile, error) {
			if err := step(); err != nil {
				return nil, err
			}
			file, err := createOnDisk(path)
			return flakyFile{file, step}, err
		}
		_ = writeSample(f) // Commit must fail even if the caller drops this error.
		err := f.Commit(layout.Manifest{}, okRun)
		if steps < failAt {
			check(t, err)
			if steps < 20 {
				t.Errorf("only %d steps were tried", steps)
			}
			return
		}
		if !errors.Is(err, syscall.ENOSPC) || err.Error() != "cannot write results to "+f.Dir()+": "+syscall.ENOSPC.Error() {
			t.Errorf("step %d: %v", failAt, err)
		}
		wantTree(t, filepath.Dir(f.Dir()))
	}
}

func TestCommitOverwritesNothing(t *testing.T) {
	f := newFolder(t)
	check(t, writeSample(f))
	check(t, os.WriteFile(f.path("manifest.json"), nil, 0o666))
	wantError(t, f.Commit(layout.Manifest{}, okRun), "manifest.json already exists")
	wantTree(t, f.Dir(), "manifest.json")
}

func TestARefusedBatchAllowsOnlyAFailedRun(t *testing.T) {
	for _, c := range []struct {
		table   string
		columns []string
		want    string
	}{
		{"Runs", nil, "reserved"},
		{"SUMMARY", nil, "reserved"},
		{"nul", nil, "Windows"},
		{"Com1", nil, "Windows"},
		{"../x", nil, "not a valid name"},
		{"", nil, "not a valid name"},
		{"LOG", nil, "letter case"},
		{"other", []string{"Run_ID"}, "letter case"},
		{"log", []string{"a"}, `"b" of table "log" was dropped`},
		{"log", []string{"b", "a"}, "moved"},
		{"log", []string{"a", "b", "a"}, "in use"},
	} {
		for _, status := range []string{"ok", "failed"} {
			f := newFolder(t)
			check(t, writeSample(f))
			wantError(t, oneRow(f, c.table, c.columns...), c.want)
			err := f.Commit(layout.Manifest{}, layout.Run{ID: "r1", Status: status})
			if status == "ok" {
				wantError(t, err, c.want)
				continue
			}
			check(t, err)
			readGeneric(t, f.Dir(), "log").mustEqual(t, sampleLog)
		}
	}
}

func TestARaggedBatchIsRefused(t *testing.T) {
	schema := record.Schema{Name: "log", Columns: []record.Column{{Name: "a", Type: record.Float}}}
	sink := newFolder(t).Sink("r1")
	wantError(t, sink.Write(schema, record.Batch{Rows: 1}), "has 1 columns")
	ints := []record.Vector{{Ints: []int64{1}, Null: []bool{false}}}
	wantError(t, sink.Write(schema, record.Batch{Rows: 1, Vectors: ints}), "0 cells for 1 rows")
}

func TestBadCaptureNames(t *testing.T) {
	f := newFolder(t)
	check(t, writeSample(f))
	for name, want := range map[string]string{
		"AUX.pcap": "Windows", "Frames.pcap": "letter case",
		"log": "not a valid", "../a.txt": "not a valid", ".incomplete": "not a valid",
	} {
		_, err := f.captureNamed(name)
		wantError(t, err, want)
	}
}

func TestBadRuns(t *testing.T) {
	for want, run := range map[string]layout.Run{
		"status":          {},
		"the seed":        {Status: "ok", Seed: math.MaxInt64 + 1},
		`"seed" is`:       {Status: "ok", Values: []record.Value{{Name: "seed", Value: 1.0}}},
		"must hold int64": {Status: "ok", Values: []record.Value{{Name: "n", Value: 1}}},
	} {
		wantError(t, newFolder(t).Commit(layout.Manifest{}, run), want)
	}
}
