package store

import (
	"bytes"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"testing"

	"github.com/airtime/airtime/models/record"
	"github.com/airtime/airtime/traces/internal/layout"
	"github.com/airtime/airtime/traces/internal/results"
)

func noError(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func openStore(t *testing.T, dir string) *Store {
	t.Helper()
	s, err := Open(t.Context(), dir, func(*layout.Manifest) (layout.Manifest, error) {
		return layout.Manifest{Sweep: &layout.Design{Points: [][]string{{}}, Runs: 4, MaxRuns: 4, StandardTables: []string{"fixed"}}}, nil
	})
	noError(t, err)
	return s
}

// addRun gives each seed other columns, and seed 1 enough rows for a batch of its own.
func addRun(t *testing.T, s *Store, seed int, status string, inputs ...layout.Input) {
	t.Helper()
	d := s.Draft(fmt.Sprint("run", seed))
	fixed, random := record.Batch{Rows: 2, Vectors: make([]record.Vector, 32)}, rand.New(rand.NewPCG(1, uint64(seed)))
	if seed == 1 {
		fixed.Rows = maxHeldCells / 32
	}
	schema := record.Schema{Name: "fixed"}
	for c := range fixed.Vectors {
		schema.Columns = append(schema.Columns, record.Column{Name: fmt.Sprint("c", c), Type: record.Float})
		for range fixed.Rows {
			fixed.Vectors[c].Append(record.Float, float64(random.IntN(1000)))
		}
	}
	noError(t, d.Add(schema, fixed))
	schema, own := record.Schema{Name: "own"}, record.Batch{Rows: 1, Vectors: make([]record.Vector, 2)}
	for c, v := range []record.Value{{Name: "mixed", Value: []any{int64(1), 2.5, "three", true}[seed-1]}, {Name: fmt.Sprint("only", seed), Value: 1.0}} {
		schema.Columns = append(schema.Columns, record.Column{Name: v.Name, Type: v.Type()})
		own.Vectors[c].Append(v.Type(), v.Value)
	}
	noError(t, d.Add(schema, own))
	d.Log("print", status)
	noError(t, d.Finish(layout.Run{ID: d.id, Seed: uint64(seed), Status: status, Values: []record.Value{{Name: fmt.Sprint("m", seed), Value: 1.0}}}, inputs))
}

// storedRows gives the columns and rows of every table, but of the table fixed only
// the number of rows for each run. Scan fails if a table's files differ in columns.
func storedRows(t *testing.T, dir string) map[string][]string {
	t.Helper()
	result, err := results.Open(dir)
	noError(t, err)
	all, fixed := map[string][]string{}, map[string]int{}
	for _, table := range result.Tables() {
		rows := record.Memory{}
		noError(t, result.Scan(table, func(schema record.Schema, batch record.Batch) error {
			all[table+" columns"] = []string{fmt.Sprint(schema.Columns)}
			if table != "fixed" {
				return rows.Write(schema, batch)
			}
			for _, id := range batch.Vectors[0].Strings {
				fixed[id]++
			}
			return nil
		}))
		for _, row := range rows[table] {
			all[table] = append(all[table], fmt.Sprint(row))
		}
		slices.Sort(all[table])
	}
	all["fixed"] = []string{fmt.Sprint(fixed)}
	return all
}

func cleanContents(t *testing.T) map[string][]string {
	t.Helper()
	dir := t.TempDir()
	s := openStore(t, dir)
	for seed := 1; seed <= 4; seed++ {
		addRun(t, s, seed, layout.StatusOK)
	}
	noError(t, errors.Join(s.Commit(), s.Publish(t.Context())))
	return storedRows(t, dir)
}

func TestTablesDoNotDependOnOrderRepeatsOrEarlierFailures(t *testing.T) {
	want, dir := cleanContents(t), t.TempDir()
	if own := want["own"]; len(own) != 4 || own[0] != "map[mixed:1 only1:1 run_id:run1]" || own[3] != "map[mixed:true only4:1 run_id:run4]" {
		t.Fatal(own)
	}
	a, b := openStore(t, dir), openStore(t, dir)
	addRun(t, a, 4, layout.StatusFailed)
	addRun(t, a, 2, layout.StatusOK)
	noError(t, errors.Join(a.Commit(), a.Publish(t.Context())))
	for _, seed := range []int{1, 2, 4} {
		addRun(t, b, seed, layout.StatusOK)
	}
	addRun(t, b, 3, layout.StatusFailed)
	addRun(t, a, 3, layout.StatusOK)
	addRun(t, a, 1, layout.StatusOK)
	noError(t, errors.Join(a.Commit(), b.Commit(), b.Publish(t.Context())))
	if got := storedRows(t, dir); !reflect.DeepEqual(got, want) {
		t.Errorf("got %v\nwant %v", got, want)
	}
}

func TestAPublicationThatStopsHalfwayIsFinishedByTheNext(t *testing.T) {
	want := cleanContents(t)
	for _, table := range []string{"fixed", "own", layout.LogTable} {
		dir := t.TempDir()
		s := openStore(t, dir)
		for seed := 1; seed <= 3; seed++ {
			addRun(t, s, seed, layout.StatusOK)
		}
		obstacle := filepath.Join(dir, table)
		noError(t, errors.Join(s.Commit(), os.WriteFile(obstacle, nil, 0o666)))
		if err := s.Publish(t.Context()); err == nil || len(storedRows(t, dir)[layout.RunsTable]) > 0 {
			t.Errorf("runs showed without their table %s: %v", table, err)
		}
		if sweep, err := s.Read(); err != nil || !slices.Equal(sweep.Points[0].Missing(), []int{4}) {
			t.Errorf("committed runs count as missing: %v", err)
		}
		for seed := 1; seed <= 4; seed++ {
			addRun(t, s, seed, layout.StatusOK)
		}
		noError(t, errors.Join(s.Commit(), os.Remove(obstacle), s.Publish(t.Context())))
		if got := storedRows(t, dir); !reflect.DeepEqual(got, want) {
			t.Errorf("stopped at %s: got %v\nwant %v", table, got, want)
		}
	}
}

func TestRunsThatSawAnotherInputStayOut(t *testing.T) {
	dir := t.TempDir()
	a, b := openStore(t, dir), openStore(t, dir)
	addRun(t, a, 2, layout.StatusOK, layout.Input{Path: "in.csv", SHA256: "old", Bytes: 1})
	noError(t, errors.Join(a.Commit(), a.Publish(t.Context())))
	addRun(t, b, 3, layout.StatusOK, layout.Input{Path: "in.csv", SHA256: "new", Bytes: 1})
	noError(t, errors.Join(b.Commit(), b.Publish(t.Context())))
	if notes := b.Notes(); len(notes) != 1 {
		t.Error(notes)
	}
	err := a.Draft("run4").Finish(layout.Run{ID: "run4", Seed: 4, Status: layout.StatusOK}, []layout.Input{{Path: "in.csv", SHA256: "new", Bytes: 1}})
	if runs := storedRows(t, dir)[layout.RunsTable]; !errors.Is(err, layout.ErrInputChanged) || len(runs) != 1 {
		t.Error(err, runs)
	}
}

func TestAReplacedFileStartsWithTheOldOne(t *testing.T) {
	dir := t.TempDir()
	s, path := openStore(t, dir), filepath.Join(dir, layout.RunsTable, layout.PartFile)
	for seed, columns := range []string{"a", "a", "b", "a"} {
		old, _ := os.ReadFile(path)
		row := layout.Run{ID: fmt.Sprint(seed), Seed: uint64(seed + 1), Status: layout.StatusOK, Values: []record.Value{{Name: columns, Value: 1.0}}}
		noError(t, errors.Join(s.Draft(row.ID).Finish(row, nil), s.Commit(), s.Publish(t.Context())))
		now, _ := os.ReadFile(path)
		if rows := storedRows(t, dir)[layout.RunsTable]; !bytes.HasPrefix(now, old) || len(rows) != seed+1 {
			t.Errorf("after run %d: %v", seed+1, rows)
		}
	}
}
