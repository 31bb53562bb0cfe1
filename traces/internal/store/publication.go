package store

import (
	"cmp"
	"path/filepath"

	"github.com/airtime/airtime/models/record"
	"github.com/airtime/airtime/traces/internal/batch"
	"github.com/airtime/airtime/traces/internal/columnar"
	"github.com/airtime/airtime/traces/internal/combine"
	"github.com/airtime/airtime/traces/internal/disk"
	"github.com/airtime/airtime/traces/internal/layout"
)

// publication is one change to a sweep's tables. The table runs says which runs
// are published, and is replaced last. Until then every step can be repeated.
//
// A standard table has fixed columns and only gains files. Any other may gain
// columns, so it is a single file, which one rename replaces: of several files,
// a reader would at some moment see old and new together.
type publication struct {
	*publisher
	name      string          // of its new files; empty if it only drops runs
	published map[string]bool // the runs that stay in the tables, and whether each is ok
	incoming  map[string]incomingRun
	order     []string          // in which the incoming runs were added
	runAt     map[string]string // the published or incoming run, by point and seed
	spellings *layout.Spellings
	dropped   map[string]bool
	refused   map[string]string // incoming runs that must count as failed, and why
	indexes   map[string]batch.Index
	tables    map[string][]incomingPiece
	mixed     map[string]bool // batches of which some runs are not wanted
	written   []string        // files with rows of incoming runs, but for that of runs
}

type incomingRun struct {
	batch string
	ok    bool
}

type incomingPiece struct {
	*batch.Piece
	batch string // empty for the rows that stand in for refused runs
}

func (p *publisher) newPublication(name string) (*publication, error) {
	pub := &publication{
		publisher: p, name: name, published: map[string]bool{}, incoming: map[string]incomingRun{}, runAt: map[string]string{},
		spellings: layout.NewSpellings(p.current.Sweep.Params), dropped: map[string]bool{}, refused: map[string]string{},
		indexes: map[string]batch.Index{}, tables: map[string][]incomingPiece{}, mixed: map[string]bool{},
	}
	return pub, layout.ScanRuns(p.dir, pub.eachRunByKey(func(key, id string, ok bool) {
		pub.published[id] = ok
		if ok || pub.runAt[key] == "" {
			pub.runAt[key] = id
		}
	}))
}

func (pub *publication) eachRunByKey(fn func(key, id string, ok bool)) func(record.Schema, record.Batch) error {
	return func(schema record.Schema, rows record.Batch) error {
		if err := layout.CheckRuns(schema); err != nil {
			return err
		}
		for row, key := range pub.spellings.RunKeys(schema, rows) {
			fn(key, rows.Vectors[layout.IDColumn].Strings[row], rows.Vectors[layout.StatusColumn].Strings[row] == layout.StatusOK)
		}
		return nil
	}
}

// drop removes a published run that failed, and so has rows in two tables at most.
func (pub *publication) drop(id string) {
	delete(pub.published, id)
	pub.dropped[id] = true
	for _, table := range []string{layout.RunsTable, layout.LogTable} {
		if pub.tables[table] == nil && !disk.Missing(filepath.Join(pub.dir, table, layout.PartFile)) {
			pub.tables[table] = []incomingPiece{}
		}
	}
}

func (pub *publication) addBatch(name string) error {
	index, err := batch.ReadIndex(pub.work(name))
	if err != nil {
		return err
	}
	pub.indexes[name] = index
	for _, p := range index.Pieces {
		pub.tables[p.Table] = append(pub.tables[p.Table], incomingPiece{p, name})
		if p.Table != layout.RunsTable {
			continue
		}
		if err := columnar.ScanFile(p.Path, pub.eachRunByKey(func(key, id string, ok bool) { pub.addRun(key, id, incomingRun{name, ok}) })); err != nil {
			return err
		}
	}
	return nil
}

// addRun takes a run in. Of a run that was done twice the first stands, unless it failed
// and the second did not.
func (pub *publication) addRun(key, id string, n incomingRun) {
	first := cmp.Or(pub.runAt[key], id)
	wasOK, isPublished := pub.published[first]
	earlier, isIncoming := pub.incoming[first]
	if (isPublished || isIncoming) && (wasOK || earlier.ok || !n.ok) {
		pub.mixed[n.batch] = true
		return
	}
	if isPublished {
		pub.drop(first)
	}
	if isIncoming {
		pub.mixed[earlier.batch] = true
		delete(pub.incoming, first)
	}
	pub.incoming[id], pub.runAt[key], pub.order = n, id, append(pub.order, id)
}

// wants reports whether a run's rows in a piece go into its table.
func (pub *publication) wants(in incomingPiece, id string) bool {
	if in.batch == "" {
		return true
	}
	return pub.incoming[id].batch == in.batch && (pub.refused[id] == "" || in.Table == layout.LogTable)
}

func (pub *publication) source(in incomingPiece) combine.Source {
	return combine.Source{Path: in.Path, Keep: func(id string) bool { return pub.wants(in, id) }}
}
