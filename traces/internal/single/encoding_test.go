package single

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"

	"github.com/airtime/airtime/models/record"
	"github.com/airtime/airtime/traces/internal/layout"
	"github.com/airtime/airtime/traces/internal/results"
)

// writeColumns writes the table "log" from a function of row and column.
func writeColumns(t *testing.T, f *Folder, rows int, types []record.Type, cell func(i, c int) any) contents {
	want := contents{columns: []string{"run_id"}}
	schema, batch := record.Schema{Name: "log"}, record.Batch{Rows: rows, Vectors: make([]record.Vector, len(types))}
	for c, typ := range types {
		schema.Columns = append(schema.Columns, record.Column{Name: fmt.Sprint("c", c), Type: typ})
		want.columns = append(want.columns, schema.Columns[c].Name)
	}
	for i := range rows {
		row := []any{"r1"}
		for c, typ := range types {
			row = append(row, cell(i, c))
			batch.Vectors[c].Append(typ, row[c+1])
		}
		want.rows = append(want.rows, row)
	}
	check(t, f.Sink("r1").Write(schema, batch))
	check(t, f.Commit(layout.Manifest{}, okRun))
	return want
}

// writeEveryWidth writes integers of 0 to 63 bits, some near the limits of the
// type, and texts whose codes take 0 to 11 bits, some in runs.
func writeEveryWidth(t *testing.T, f *Folder, rows int) contents {
	rng := rand.New(rand.NewPCG(uint64(rows), 0))
	var types []record.Type
	for c := range 64 + 24 {
		types = append(types, []record.Type{record.Int, record.String}[c/64])
	}
	return writeColumns(t, f, rows, types, func(i, c int) any {
		if c >= 64 {
			return fmt.Sprint(i / (1 + c%2*19) % (1 << ((c - 64) / 2)))
		}
		x := rng.Int64() >> c
		return []int64{x, -x, math.MaxInt64 - x, math.MinInt64 + x}[(c+rows)%4]
	})
}

func TestEveryBitWidthSurvives(t *testing.T) {
	for _, rows := range []int{1, 2, 8, 9, 33, 128, 129, 130, 2051} {
		f := newFolder(t)
		want := writeEveryWidth(t, f, rows)
		readGeneric(t, f.Dir(), "log").mustEqual(t, want)
	}
}

func openLog(t *testing.T, f *Folder) *parquet.File {
	data, err := os.ReadFile(f.path("log", layout.PartFile))
	check(t, err)
	file, err := parquet.OpenFile(bytes.NewReader(data), int64(len(data)))
	check(t, err)
	return file
}

// Queries skip a row group by its statistics, so wrong ones lose rows silently.
func TestStatistics(t *testing.T) {
	minusZero := math.Copysign(0, -1)
	cells := [][]any{
		{int64(3), nil, int64(-5)},
		{2.5, math.Inf(-1), math.NaN()},
		{0.0, 0.0, 0.0},
		{minusZero, nil, nil},
		{"θ", "", "z"},
		{"a", strings.Repeat("z", 1000), nil},
		{nil, nil, nil},
	}
	types := []record.Type{record.Int, record.Float, record.Float, record.Float, record.String, record.String, record.Int}
	f := newFolder(t)
	writeColumns(t, f, 3, types, func(i, c int) any { return cells[c][i] })
	var got []string
	for _, chunk := range openLog(t, f).RowGroups()[0].ColumnChunks() {
		chunk := chunk.(*parquet.FileColumnChunk)
		bounds := "none"
		if low, high, ok := chunk.Bounds(); ok {
			bounds = low.String() + ".." + high.String()
		}
		got = append(got, fmt.Sprint(bounds, " ", chunk.NullCount()))
	}
	if got := strings.Join(got, ", "); got != "r1..r1 0, -5..3 1, -Inf..2.5 1, -0..0 0, -0..0 2, ..θ 0, none 1, none 3" {
		t.Error(got)
	}
}

func TestLongTextsEndARowGroupEarly(t *testing.T) {
	f := newFolder(t)
	long := strings.Repeat("x", 40_000)
	writeColumns(t, f, 600, []record.Type{record.String}, func(i, _ int) any { return fmt.Sprint(i, long) })
	if file := openLog(t, f); len(file.RowGroups()) != 2 || file.NumRows() != 600 {
		t.Errorf("%d rows in %d groups", file.NumRows(), len(file.RowGroups()))
	}
}

func TestADamagedPageIsNamed(t *testing.T) {
	f := newFolder(t)
	writeColumns(t, f, 100, []record.Type{record.Float}, func(i, _ int) any { return math.Sqrt(float64(i)) })
	chunk := openLog(t, f).Metadata().RowGroups[0].Columns[1].MetaData
	path := f.path("log", layout.PartFile)
	data, err := os.ReadFile(path)
	check(t, err)
	data[chunk.DataPageOffset+chunk.TotalCompressedSize/2] ^= 1
	check(t, os.WriteFile(path, data, 0o666))
	result, err := results.Open(f.Dir())
	check(t, err)
	wantError(t, result.Scan("log", record.Memory{}.Write), path, "damaged")
}
