package store

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"testing"

	"github.com/airtime/airtime/models/record"
	"github.com/airtime/airtime/traces/internal/layout"
	"github.com/airtime/airtime/traces/internal/survey"
)

// addWide adds a run that has so many rows and columns in the table fixed.
func addWide(t *testing.T, d *Draft, rows, columns int) {
	t.Helper()
	schema, batch := record.Schema{Name: "fixed"}, record.Batch{Rows: rows}
	for c := range columns {
		schema.Columns = append(schema.Columns, record.Column{Name: fmt.Sprint("c", c), Type: record.Int})
		batch.Vectors = append(batch.Vectors, record.Vector{Ints: make([]int64, rows), Null: make([]bool, rows)})
	}
	noError(t, d.Add(schema, batch))
}

func TestALargeRunCanBeRenamedAndATableWidened(t *testing.T) {
	dir := t.TempDir()
	s := openStore(t, dir)
	d := s.Draft("early")
	addWide(t, d, maxHeldCells/32, 32)
	noError(t, d.Rename("late"))
	addWide(t, d, 1, 32)
	noError(t, errors.Join(d.Finish(layout.Run{ID: "late", Seed: 1, Status: layout.StatusOK}, nil), s.Publish(t.Context())))
	d = s.Draft("wider")
	addWide(t, d, 2, 33)
	noError(t, errors.Join(d.Finish(layout.Run{ID: "wider", Seed: 2, Status: layout.StatusOK}, nil), s.Commit(), s.Publish(t.Context()), survey.Verify(dir)))
	if got := storedRows(t, dir)["fixed"][0]; got != fmt.Sprintf("map[late:%d wider:2]", maxHeldCells/32+1) {
		t.Error(got)
	}
}

func TestARemovalThatStopsHalfwayLeavesNoRowTwice(t *testing.T) {
	dir, before := t.TempDir(), t.TempDir()
	s, input := openStore(t, dir), layout.Input{Path: "in.csv", SHA256: "old", Bytes: 1}
	addRun(t, s, 2, layout.StatusOK, input)
	addRun(t, s, 3, layout.StatusOK)
	noError(t, errors.Join(s.Commit(), s.Publish(t.Context()), os.CopyFS(before, os.DirFS(dir))))
	want := storedRows(t, dir)
	if n, err := s.Expire(t.Context(), func(i layout.Input) bool { return i == input }); n != 1 || err != nil {
		t.Fatal(n, err)
	}
	// A removal replaces the table runs first.
	noError(t, os.Rename(filepath.Join(dir, layout.RunsPath), filepath.Join(before, layout.RunsPath)))
	if err := survey.Verify(before); !errors.Is(err, survey.ErrRepairable) {
		t.Error(err)
	}
	s = openStore(t, before)
	if sweep, err := s.Read(); err != nil || !slices.Equal(sweep.Points[0].Missing(), []int{1, 2, 4}) {
		t.Fatal(err)
	}
	addRun(t, s, 2, layout.StatusOK, input)
	noError(t, errors.Join(s.Commit(), s.Publish(t.Context()), survey.Verify(before)))
	if got := storedRows(t, before); !reflect.DeepEqual(got["fixed"], want["fixed"]) || !reflect.DeepEqual(got["own"], want["own"]) {
		t.Errorf("got %v\nwant %v", got, want)
	}
}
