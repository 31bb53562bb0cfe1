package traces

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
)

func noError(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func openStore(t *testing.T, dir string) *Store {
	t.Helper()
	s, err := OpenStore(t.Context(), dir, func(*Manifest) (Manifest, error) {
		return Manifest{Sweep: &Design{Points: [][]string{{}}, Runs: 4, MaxRuns: 4, StandardTables: []string{"fixed"}}}, nil
	})
	noError(t, err)
	return s
}

// addRun gives each seed other columns, and seed 1 enough rows for a batch of its own.
func addRun(t *testing.T, s *Store, seed int, status string, inputs ...Input) {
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
	noError(t, d.Finish(Run{ID: d.id, Seed: uint64(seed), Status: status, Values: []record.Value{{Name: fmt.Sprint("m", seed), Value: 1.0}}}, inputs))
}

// storedRows gives the columns and rows of every table, but of the table fixed only
// the number of rows for each run. Scan fails if a table's files differ in columns.
func storedRows(t *testing.T, dir string) map[string][]string {
	t.Helper()
	result, err := Open(dir)
	noError(t, err)
	all, fixed := map[string][]string{}, map[string]int{}
	for _, table := range result.Tables() {
		rows := record.Memory{}
		noError(t, result.Scan(table, func(schema record.Schema, batch record.Batch) error {
			if all[table+" columns"] = []string{fmt.Sprint(schema.Columns)}; table != "fixed" {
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
		addRun(t, s, seed, statusOK)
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
	addRun(t, a, 4, statusFailed)
	addRun(t, a, 2, statusOK)
	noError(t, errors.Join(a.Commit(), a.Publish(t.Context())))
	for _, seed := range []int{1, 2, 4} {
		addRun(t, b, seed, statusOK)
	}
	addRun(t, b, 3, statusFailed)
	addRun(t, a, 3, statusOK)
	addRun(t, a, 1, statusOK)
	noError(t, errors.Join(a.Commit(), b.Commit(), b.Publish(t.Context())))
	if got := storedRows(t, dir); !reflect.DeepEqual(got, want) {
		t.Errorf("got %v\nwant %v", got, want)
	}
}

func TestAPublicationThatStopsHalfwayIsFinishedByTheNext(t *testing.T) {
	want := cleanContents(t)
	for _, table := range []string{"fixed", "own", LogTable} {
		dir := t.TempDir()
		s := openStore(t, dir)
		for seed := 1; seed <= 3; seed++ {
			addRun(t, s, seed, statusOK)
		}
		obstacle := filepath.Join(dir, table)
		noError(t, errors.Join(s.Commit(), os.WriteFile(obstacle, nil, 0o666)))
		if err := s.Publish(t.Context()); err == nil || len(storedRows(t, dir)[runsTable]) > 0 {
			t.Errorf("runs showed without their table %s: %v", table, err)
		}
		if sweep, err := s.Read(); err != nil || !slices.Equal(sweep.Points[0].Missing(), []int{4}) {
			t.Errorf("committed runs count as missing: %v", err)
		}
		for seed := 1; seed <= 4; seed++ {
			addRun(t, s, seed, statusOK)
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
	addRun(t, a, 2, statusOK, Input{"in.csv", "old", 1})
	noError(t, errors.Join(a.Commit(), a.Publish(t.Context())))
	addRun(t, b, 3, statusOK, Input{"in.csv", "new", 1})
	noError(t, errors.Join(b.Commit(), b.Publish(t.Context())))
	if notes := b.Notes(); len(notes) != 1 {
		t.Error(notes)
	}
	err := a.Draft("run4").Finish(Run{ID: "run4", Seed: 4, Status: statusOK}, []Input{{"in.csv", "new", 1}})
	if runs := storedRows(t, dir)[runsTable]; !errors.Is(err, errInputChanged) || len(runs) != 1 {
		t.Error(err, runs)
	}
}

func TestAReplacedFileStartsWithTheOldOne(t *testing.T) {
	dir := t.TempDir()
	s, path := openStore(t, dir), filepath.Join(dir, runsTable, partFile)
	for seed, columns := range []string{"a", "a", "b", "a"} {
		old, _ := os.ReadFile(path)
		row := Run{ID: fmt.Sprint(seed), Seed: uint64(seed + 1), Status: statusOK, Values: []record.Value{{Name: columns, Value: 1.0}}}
		noError(t, errors.Join(s.Draft(row.ID).Finish(row, nil), s.Commit(), s.Publish(t.Context())))
		now, _ := os.ReadFile(path)
		if rows := storedRows(t, dir)[runsTable]; !bytes.HasPrefix(now, old) || len(rows) != seed+1 {
			t.Errorf("after run %d: %v", seed+1, rows)
		}
	}
}

func TestARepeatCountsOnceThoughTheDesignHasBothSpellings(t *testing.T) {
	a := arrange(Manifest{Sweep: &Design{
		Params: []Param{{Name: "load", Type: "text"}}, Varied: []string{"load"}, Points: [][]string{{"1Mbps"}, {"1000kbps"}}, Runs: 1, MaxRuns: 1,
	}})
	for _, load := range []string{"1Mbps", "1000kbps"} {
		for _, p := range a.Points {
			p.Runs = append(p.Runs, Replication{ID: load, Seed: 1})
		}
	}
	if a.settle(); a.Repeats != 1 {
		t.Error(a.Repeats)
	}
}
