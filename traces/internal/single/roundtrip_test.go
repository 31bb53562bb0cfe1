package single

import (
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/parquet-go/parquet-go"

	"github.com/airtime/airtime/models/record"
	"github.com/airtime/airtime/traces/internal/layout"
	"github.com/airtime/airtime/traces/internal/results"
)

var okRun = layout.Run{ID: "r1", Seed: 1, Status: "ok"}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func newFolder(t testing.TB) *Folder {
	t.Helper()
	f, err := Create(filepath.Join(t.TempDir(), "out"))
	check(t, err)
	t.Cleanup(f.Discard)
	return f
}

// contents is a table's column names and its rows, with nil for NULL.
type contents struct {
	columns []string
	rows    [][]any
}

func (got contents) mustEqual(t *testing.T, want contents) {
	t.Helper()
	if !slices.Equal(got.columns, want.columns) || len(got.rows) != len(want.rows) {
		t.Fatalf("got %d rows of %v, want %d of %v", len(got.rows), got.columns, len(want.rows), want.columns)
	}
	same := func(a, b any) bool {
		x, _ := a.(float64)
		y, _ := b.(float64)
		return a == b && math.Signbit(x) == math.Signbit(y)
	}
	for i := range want.rows {
		if !slices.EqualFunc(got.rows[i], want.rows[i], same) {
			t.Fatalf("row %d is %#v, want %#v", i, got.rows[i], want.rows[i])
		}
	}
}

// readGeneric reads a table without Airtime's reader.
func readGeneric(t *testing.T, dir, table string) (got contents) {
	t.Helper()
	file, err := os.Open(filepath.Join(dir, table, layout.PartFile))
	check(t, err)
	defer file.Close()
	reader := parquet.NewGenericReader[any](file)
	defer reader.Close()
	for c, field := range reader.Schema().Fields() {
		got.columns = append(got.columns, field.Name())
		if field.Optional() != (c > 0) {
			t.Errorf("column %s: optional is %v", field.Name(), field.Optional())
		}
	}
	for {
		rows := make([]any, 100)
		n, err := reader.Read(rows)
		for _, row := range rows[:n] {
			var cells []any
			for _, name := range got.columns {
				cells = append(cells, row.(map[string]any)[name])
			}
			got.rows = append(got.rows, cells)
		}
		if errors.Is(err, io.EOF) {
			return got
		}
		check(t, err)
	}
}

func readScan(t *testing.T, dir, table string) (got contents) {
	t.Helper()
	result, err := results.Open(dir)
	check(t, err)
	check(t, result.Scan(table, func(schema record.Schema, batch record.Batch) error {
		got.columns = nil
		for _, column := range schema.Columns {
			got.columns = append(got.columns, column.Name)
		}
		for i := range batch.Rows {
			var cells []any
			for c, column := range schema.Columns {
				cells = append(cells, batch.Vectors[c].At(column.Type, i))
			}
			got.rows = append(got.rows, cells)
		}
		return nil
	}))
	return got
}

var edgeCells = map[record.Type][]any{
	record.Int:    {int64(0), int64(-1), int64(math.MinInt64), int64(math.MaxInt64)},
	record.Float:  {0.0, math.Copysign(0, -1), math.Inf(1), math.Inf(-1), math.NaN(), math.MaxFloat64, 5e-324},
	record.Bool:   {false, true},
	record.String: {"", "a", "θ→\uFFFD", "nul\x00", "bad\xff\xc3"},
}

// randomCell returns a cell, and what a reader should find for it.
func randomCell(rng *rand.Rand, t record.Type, nullShare float64) (cell, stored any) {
	switch {
	case rng.Float64() < nullShare:
		return nil, nil
	case t == record.Bool || rng.IntN(4) == 0:
		cell = edgeCells[t][rng.IntN(len(edgeCells[t]))]
	case t == record.Int:
		cell = rng.Int64() >> rng.IntN(64)
	case t == record.Float:
		cell = rng.NormFloat64()
	default:
		cell = fmt.Sprint(rng.IntN(100_000))
	}
	if x, ok := cell.(float64); ok && math.IsNaN(x) {
		return cell, nil
	}
	if cell == "bad\xff\xc3" {
		return cell, `bad\xff\xc3`
	}
	return cell, cell
}

// writeRandom writes a table that gains columns as it goes.
func writeRandom(t *testing.T, f *Folder, rng *rand.Rand, sizes []int) contents {
	want := contents{columns: []string{"run_id"}}
	schema := record.Schema{Name: "log"}
	for _, size := range sizes {
		for rng.IntN(2) == 0 {
			name := fmt.Sprintf("%c%d", 'a'+rng.IntN(26), len(schema.Columns))
			schema.Columns = append(schema.Columns, record.Column{Name: name, Type: record.Type(1 + rng.IntN(4))})
			want.columns = append(want.columns, name)
		}
		id := fmt.Sprint("run", rng.IntN(3))
		batch := record.Batch{Rows: size, Vectors: make([]record.Vector, len(schema.Columns))}
		first := len(want.rows)
		for range size {
			want.rows = append(want.rows, []any{id})
		}
		for c, column := range schema.Columns {
			nullShare := []float64{0, 0.01, 0.5, 1}[rng.IntN(4)]
			for i := range size {
				cell, stored := randomCell(rng, column.Type, nullShare)
				batch.Vectors[c].Append(column.Type, cell)
				batch.Vectors[c].Null[i] = cell == nil // leaves NaN unmarked
				want.rows[first+i] = append(want.rows[first+i], stored)
			}
		}
		check(t, f.Sink(id).Write(schema, batch))
	}
	for i, row := range want.rows {
		want.rows[i] = append(row, make([]any, len(want.columns)-len(row))...)
	}
	return want
}

func TestRandomTablesSurviveARoundTrip(t *testing.T) {
	for seed := range uint64(30) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			rng := rand.New(rand.NewPCG(seed, 0))
			var sizes []int
			for range 1 + rng.IntN(6) {
				sizes = append(sizes, []int{0, 1, 7, 512, 513, 2048}[rng.IntN(6)])
			}
			if seed == 0 {
				sizes = []int{3, 3, 3, 3, 140_000, 3} // more than a row group
			}
			f := newFolder(t)
			want := writeRandom(t, f, rng, sizes)
			check(t, f.Commit(layout.Manifest{}, okRun))
			readGeneric(t, f.Dir(), "log").mustEqual(t, want)
			readScan(t, f.Dir(), "log").mustEqual(t, want)
			if got := f.Tables(); !slices.Equal(got, []TableSize{{"log", int64(len(want.rows))}, {"runs", 1}}) {
				t.Error(got)
			}
		})
	}
}

func TestAnEmptyTableKeepsItsColumns(t *testing.T) {
	f := newFolder(t)
	schema := record.Schema{Name: "log", Columns: []record.Column{{Name: "z", Type: record.Float}, {Name: "a", Type: record.String}}}
	check(t, f.Sink("r1").Write(schema, record.Batch{}))
	check(t, f.Commit(layout.Manifest{}, okRun))
	want := contents{columns: []string{"run_id", "z", "a"}}
	readGeneric(t, f.Dir(), "log").mustEqual(t, want)
	readScan(t, f.Dir(), "log").mustEqual(t, want)
}

func TestTheRunsTable(t *testing.T) {
	f := newFolder(t)
	check(t, f.Commit(layout.Manifest{}, layout.Run{ID: "r1", Seed: math.MaxInt64, Status: "ok", Values: []record.Value{
		{Name: "nodes", Value: int64(0)}, {Name: "delay_s", Value: math.NaN()}, {Name: "loss", Value: 0.0},
		{Name: "rts", Value: false}, {Name: "label", Value: ""},
	}}))
	readGeneric(t, f.Dir(), "runs").mustEqual(t, contents{
		[]string{"run_id", "seed", "status", "error", "fingerprint", "nodes", "delay_s", "loss", "rts", "label"},
		[][]any{{"r1", int64(math.MaxInt64), "ok", nil, nil, int64(0), nil, 0.0, false, ""}},
	})
}
