package traces

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/airtime/airtime/models/record"
	"github.com/airtime/airtime/traces/internal/columnar"
)

// A piece of this size is worth a file of its own, and is moved and not copied.
const largePiece = 256 << 10

// edition is the next state of a sweep's tables. The table runs says which runs
// are published, and is replaced last. Until then every step can be repeated.
//
// A standard table has fixed columns and only gains files. Any other may gain
// columns, so it is a single file, which one rename replaces: of several files,
// a reader would at some moment see old and new together.
type edition struct {
	*publisher
	name    string
	staying map[string]bool // the published runs, and whether each is ok
	coming  map[string]newcomer
	tables  map[string][]arrival
	mixed   map[string]bool // batches of which some runs are not wanted
}

type newcomer struct {
	batch string
	ok    bool
}

type arrival struct {
	*piece
	batch string
}

func (p *publisher) newEdition(name string) (*edition, error) {
	e := &edition{p, name, map[string]bool{}, map[string]newcomer{}, map[string][]arrival{}, map[string]bool{}}
	return e, scanRuns(p.dir, eachRun(func(id string, ok bool) { e.staying[id] = ok }))
}

func eachRun(fn func(id string, ok bool)) func(record.Schema, record.Batch) error {
	return func(schema record.Schema, batch record.Batch) error {
		if err := checkRuns(schema); err != nil {
			return err
		}
		for row := range batch.Rows {
			fn(batch.Vectors[idColumn].Strings[row], batch.Vectors[statusColumn].Strings[row] == statusOK)
		}
		return nil
	}
}

// drop removes a published run that failed, and so has rows in two tables at most.
func (e *edition) drop(id string) {
	delete(e.staying, id)
	for _, table := range []string{runsTable, LogTable} {
		if e.tables[table] == nil && !gone(filepath.Join(e.dir, table, partFile)) {
			e.tables[table] = []arrival{}
		}
	}
}

// include adds a batch. Of a run that was done twice the first stands, unless it
// failed and the second did not.
func (e *edition) include(batch string) error {
	index, err := readIndex(e.work(batch))
	if err != nil {
		return err
	}
	for _, p := range index.Pieces {
		if e.tables[p.Table] = append(e.tables[p.Table], arrival{p, batch}); p.Table != runsTable {
			continue
		}
		if err := scanFile(p.path, eachRun(func(id string, ok bool) { e.offer(id, newcomer{batch, ok}) })); err != nil {
			return err
		}
	}
	return nil
}

func (e *edition) offer(id string, n newcomer) {
	wasOK, published := e.staying[id]
	rival, contested := e.coming[id]
	if (published || contested) && (wasOK || rival.ok || !n.ok) {
		e.mixed[n.batch] = true
		return
	}
	if published {
		e.drop(id)
	}
	if contested {
		e.mixed[rival.batch] = true
	}
	e.coming[id] = n
}

func (e *edition) source(a arrival) source {
	return source{a.path, func(id string) bool { return e.coming[id].batch == a.batch }, false}
}

func (e *edition) write() error {
	// Batches with nothing new were published before, by someone who then died.
	if len(e.coming) == 0 && e.name != "" {
		return nil
	}
	// A summary must never describe other runs than the table has.
	if err := e.remove(filepath.Join(e.dir, summaryFile)); err != nil {
		return err
	}
	for _, table := range slices.Sorted(maps.Keys(e.tables)) {
		err := e.checkName(table)
		switch {
		case err != nil || table == runsTable:
		case table == captureTable:
			err = e.addCaptures()
		case slices.Contains(e.current.Sweep.StandardTables, table):
			err = e.extend(table)
		default:
			err = e.rewrite(table, nil)
		}
		if err != nil {
			return err
		}
	}
	return e.rewrite(runsTable, e.current.Sweep.runsColumns())
}

// checkName keeps tables apart on file systems that ignore letter case.
func (e *edition) checkName(table string) error {
	entries, err := os.ReadDir(e.dir)
	for _, entry := range entries {
		if err == nil && entry.Name() != table {
			err = record.CheckDistinct(table, entry.Name())
		}
	}
	return err
}

func (e *edition) rewrite(table string, leading []record.Column) error {
	var sources []source
	path := filepath.Join(e.dir, table, partFile)
	if files, _ := tableFiles(e.dir, table); slices.Contains(files, path) || !gone(path) {
		sources = append(sources, source{path, func(id string) bool { _, stays := e.staying[id]; return stays }, true})
	}
	for _, a := range e.tables[table] {
		sources = append(sources, e.source(a))
	}
	if table == LogTable {
		leading = logSchema.Columns
	}
	return e.replace(path, merging(table, leading, sources))
}

func (e *edition) extend(table string) error {
	columns := e.tables[table][0].Columns
	files, _ := tableFiles(e.dir, table)
	if len(files) > 0 {
		reader, err := columnar.Open(files[0])
		if err != nil {
			return err
		}
		columns = reader.Columns[1:]
		reader.Close()
	}
	part := func(name string) string { return filepath.Join(e.dir, table, "part-"+name+".parquet") }
	var small []source
	for i, a := range e.tables[table] {
		if !slices.EqualFunc(a.Columns, columns, func(a, b record.Column) bool { return a.Name == b.Name && a.Type == b.Type }) {
			return fmt.Errorf("this airtime gives the table %s other columns than it has; start again with --restart", table)
		}
		if a.Bytes < largePiece || e.mixed[a.batch] {
			small = append(small, e.source(a))
		} else if err := e.adopt(a, part(fmt.Sprint(e.name, "-", i))); err != nil {
			return err
		}
	}
	if small == nil {
		return nil
	}
	return e.replace(part(e.name), merging(table, columns, small))
}

func (e *edition) addCaptures() error {
	for _, a := range e.tables[captureTable] {
		if e.coming[a.RunID].batch != a.batch {
			continue
		}
		if err := e.adopt(a, filepath.Join(e.dir, captureTable, a.RunID+".pcap")); err != nil {
			return err
		}
	}
	return nil
}

// adopt moves a piece into a table, unless an earlier attempt did.
func (e *edition) adopt(a arrival, path string) error {
	if err := e.place(a.path, path); err != nil && (gone(path) || !gone(a.path)) {
		return err
	}
	return nil
}
