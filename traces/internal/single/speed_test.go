package single

import (
	"math/rand/v2"
	"os"
	"runtime"
	"testing"

	"github.com/airtime/airtime/models/record"
	"github.com/airtime/airtime/traces/internal/layout"
)

// frameBatches returns rows like those of a frames table. There are more than
// fit in a page, so that compression gains nothing from their reuse.
func frameBatches() (record.Schema, []record.Batch) {
	rng := rand.New(rand.NewPCG(1, 0))
	var now int64
	row := func() []record.Value {
		now += rng.Int64N(100_000)
		kind := rng.IntN(3)
		return []record.Value{
			{Name: "time_ns", Value: now},
			{Name: "duration_ns", Value: []int64{1_400_000, 44_000, 52_000}[kind]},
			{Name: "sender", Value: rng.Int64N(400)},
			{Name: "receiver", Value: rng.Int64N(400)},
			{Name: "kind", Value: []string{"data", "ack", "rts"}[kind]},
			{Name: "packet", Value: now / 50_000},
			{Name: "size_bytes", Value: []int64{1000, 14, 20}[kind]},
			{Name: "rate_bps", Value: 6e6},
			{Name: "power_dbm", Value: 20.0},
			{Name: "sinr_db", Value: rng.NormFloat64() * 10},
			{Name: "retry", Value: rng.IntN(5) == 0},
			{Name: "outcome", Value: []string{"received", "collided"}[rng.IntN(2)]},
		}
	}
	schema := record.Schema{Name: "frames"}
	for _, v := range row() {
		schema.Columns = append(schema.Columns, record.Column{Name: v.Name, Type: v.Type()})
	}
	batches := make([]record.Batch, 33)
	for i := range batches {
		batches[i] = record.Batch{Rows: 2048, Vectors: make([]record.Vector, len(schema.Columns))}
		for range batches[i].Rows {
			for c, v := range row() {
				batches[i].Vectors[c].Append(v.Type(), v.Value)
			}
		}
	}
	return schema, batches
}

func TestMemoryDoesNotGrowWithRows(t *testing.T) {
	schema, batches := frameBatches()
	sink := newFolder(t).Sink("r1")
	const rows = 1 << 19
	write := func() (stats runtime.MemStats) {
		for i := range rows / batches[0].Rows {
			check(t, sink.Write(schema, batches[i%len(batches)]))
		}
		// The second collection empties the pools.
		runtime.GC()
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return stats
	}
	before, after := write(), write()
	if grown := int64(after.HeapAlloc) - int64(before.HeapAlloc); grown > 2*rows {
		t.Errorf("%d rows kept %d bytes", rows, grown)
	}
	if allocations := after.Mallocs - before.Mallocs; allocations > rows/20 {
		t.Errorf("%d rows took %d allocations", rows, allocations)
	}
	runtime.KeepAlive(sink)
	runtime.KeepAlive(batches)
}

// An operation is one row.
func BenchmarkWriteFrames(b *testing.B) {
	schema, batches := frameBatches()
	f := newFolder(b)
	sink := f.Sink("0123456789abcdef")
	b.ReportAllocs()
	b.ResetTimer()
	for i, left := 0, b.N; left > 0; i++ {
		batch := batches[i%len(batches)]
		batch.Rows = min(batch.Rows, left)
		left -= batch.Rows
		check(b, sink.Write(schema, batch))
	}
	check(b, f.Commit(layout.Manifest{}, okRun))
	info, err := os.Stat(f.path("frames", layout.PartFile))
	check(b, err)
	b.ReportMetric(float64(info.Size())/float64(b.N), "disk-B/op")
}

func BenchmarkSmallResult(b *testing.B) {
	for b.Loop() {
		f := newFolder(b)
		check(b, oneRow(f, "nodes", "a", "b", "c"))
		check(b, oneRow(f, "flows", "a", "b", "c"))
		check(b, f.Commit(layout.Manifest{}, okRun))
	}
}
