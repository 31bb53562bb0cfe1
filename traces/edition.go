package traces

import (
	"cmp"
	"fmt"
	"maps"
	"path/filepath"
	"slices"

	"github.com/airtime/airtime/models/record"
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
	order   []string          // in which the newcomers arrived
	holders map[string]string // the run that stays or comes, by point and seed
	spelt   *spellings
	dropped map[string]bool
	refused map[string]string // newcomers that must count as failed, and why
	indexes map[string]index
	tables  map[string][]arrival
	mixed   map[string]bool // batches of which some runs are not wanted
	written []string        // files with rows of newcomers, but for that of runs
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
	e := &edition{
		publisher: p, name: name, staying: map[string]bool{}, coming: map[string]newcomer{}, holders: map[string]string{},
		spelt: newSpellings(p.current.Sweep.Params), dropped: map[string]bool{}, refused: map[string]string{},
		indexes: map[string]index{}, tables: map[string][]arrival{}, mixed: map[string]bool{},
	}
	return e, scanRuns(p.dir, e.eachKeyed(func(key, id string, ok bool) {
		if e.staying[id] = ok; ok || e.holders[key] == "" {
			e.holders[key] = id
		}
	}))
}

func (e *edition) eachKeyed(fn func(key, id string, ok bool)) func(record.Schema, record.Batch) error {
	return func(schema record.Schema, batch record.Batch) error {
		if err := checkRuns(schema); err != nil {
			return err
		}
		for row, key := range e.spelt.runKeys(schema, batch) {
			fn(key, batch.Vectors[idColumn].Strings[row], batch.Vectors[statusColumn].Strings[row] == statusOK)
		}
		return nil
	}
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
	e.dropped[id] = true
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
	e.indexes[batch] = index
	for _, p := range index.Pieces {
		if e.tables[p.Table] = append(e.tables[p.Table], arrival{p, batch}); p.Table != runsTable {
			continue
		}
		if err := scanFile(p.path, e.eachKeyed(func(key, id string, ok bool) { e.offer(key, id, newcomer{batch, ok}) })); err != nil {
			return err
		}
	}
	return nil
}

func (e *edition) offer(key, id string, n newcomer) {
	holder := cmp.Or(e.holders[key], id)
	wasOK, published := e.staying[holder]
	rival, contested := e.coming[holder]
	if (published || contested) && (wasOK || rival.ok || !n.ok) {
		e.mixed[n.batch] = true
		return
	}
	if published {
		e.drop(holder)
	}
	if contested {
		e.mixed[rival.batch] = true
		delete(e.coming, holder)
	}
	e.coming[id], e.holders[key], e.order = n, id, append(e.order, id)
}

// wants reports whether a run's rows in a piece go into its table.
func (e *edition) wants(a arrival, id string) bool {
	if a.batch == "" { // the rows of refused runs
		return true
	}
	return e.coming[id].batch == a.batch && (e.refused[id] == "" || a.Table == LogTable)
}

func (e *edition) source(a arrival) source {
	return source{path: a.path, keep: func(id string) bool { return e.wants(a, id) }}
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
	if err := e.failClashes(); err != nil {
		return err
	}
	for _, table := range slices.Sorted(maps.Keys(e.tables)) {
		var err error
		switch {
		case table == runsTable:
		case table == captureTable:
			err = e.addCaptures()
		case slices.Contains(e.current.Sweep.StandardTables, table):
			err = e.extend(table)
		default:
			err = e.rewrite(table, nil)
			if len(e.tables[table]) > 0 {
				e.written = append(e.written, filepath.Join(e.dir, table, partFile))
			}
		}
		if err != nil {
			return err
		}
	}
	if err := e.list(); err != nil {
		return err
	}
	return e.rewrite(runsTable, e.current.Sweep.runsColumns())
}

func (e *edition) rewrite(table string, leading []record.Column) error {
	var sources []source
	path := filepath.Join(e.dir, table, partFile)
	if files, _ := tableFiles(e.dir, table); slices.Contains(files, path) || !gone(path) {
		sources = append(sources, source{path: path, keep: func(id string) bool { _, stays := e.staying[id]; return stays }, replaced: true})
	}
	for _, a := range e.tables[table] {
		sources = append(sources, e.source(a))
	}
	if table == LogTable {
		leading = logSchema.Columns
	}
	return e.replace(path, merging(table, leading, sources))
}

// widen returns the columns of a standard table. If another release gives it more, its
// files get them too: the first one last, since that speaks for all.
func (e *edition) widen(table string) (columns []record.Column, err error) {
	files, _ := tableFiles(e.dir, table)
	if len(files) > 0 {
		if columns, err = columnsIn(files[0]); err != nil {
			return nil, err
		}
	}
	had := len(columns)
	for _, a := range e.tables[table] {
		for _, c := range a.Columns {
			if i := columnIndex(columns, c.Name); i < 0 {
				columns = append(columns, record.Column{Name: c.Name, Type: c.Type})
			} else if columns[i].Type != c.Type {
				return nil, fmt.Errorf("this airtime gives the column %s of %s another type; start again with --restart", c.Name, table)
			}
		}
	}
	for i := len(files) - 1; i >= 0 && len(columns) > had && err == nil; i-- {
		err = e.replace(files[i], merging(table, columns, []source{{path: files[i], keep: func(string) bool { return true }}}))
	}
	return columns, err
}

func (e *edition) extend(table string) error {
	columns, err := e.widen(table)
	if err != nil {
		return err
	}
	part := func(name string) string { return filepath.Join(e.dir, table, "part-"+name+".parquet") }
	var small []source
	for i, a := range e.tables[table] {
		fits := slices.EqualFunc(a.Columns, columns, func(a, b record.Column) bool { return a.Name == b.Name })
		if a.Bytes < largePiece || (e.mixed[a.batch] || !fits) && !gone(a.path) {
			small = append(small, e.source(a))
		} else if err := e.adopt(a, part(fmt.Sprint(e.name, "-", i))); err != nil {
			return err
		}
	}
	if small == nil {
		return nil
	}
	e.written = append(e.written, part(e.name))
	return e.replace(part(e.name), merging(table, columns, small))
}

func (e *edition) addCaptures() error {
	for _, a := range e.tables[captureTable] {
		if !e.wants(a, a.RunID) {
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
	e.written = append(e.written, path)
	if err := e.place(a.path, path); err != nil && (gone(path) || !gone(a.path)) {
		return err
	}
	return nil
}
