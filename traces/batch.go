package traces

import (
	"bufio"
	"crypto/rand"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/airtime/airtime/models/record"
	"github.com/airtime/airtime/traces/internal/columnar"
	"github.com/airtime/airtime/traces/internal/lease"
	"github.com/airtime/airtime/traces/internal/pcap"
)

const (
	batchPrefix = "batch-"
	indexFile   = "index.json"
)

// batch is some whole runs of a sweep, in a directory that one rename commits.
type batch struct {
	dir     string
	pieces  []*piece
	inputs  map[string]Input
	reads   map[string][]Input
	modules map[string]string
}

// index lists what a committed batch holds.
type index struct {
	Pieces []*piece
	Inputs []Input
	// Reads has the inputs of each run, failed or not. The first release left it out.
	Reads   map[string][]Input
	Modules map[string]string `json:",omitempty"`
}

func (x index) readBy(runID string) []Input {
	if x.Reads == nil {
		return x.Inputs
	}
	return x.Reads[runID]
}

// check reads all of a batch.
func (x index) check() error {
	for _, p := range x.Pieces {
		info, err := os.Stat(p.path)
		if err == nil && info.Size() != p.Bytes {
			err = fmt.Errorf("%s is %w", p.path, columnar.ErrDamaged)
		} else if err == nil && p.Table != captureTable {
			err = checkFile(p.path)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// piece is a file of a batch: the rows of one table that have the same columns,
// or one run's capture.
type piece struct {
	Table   string
	Columns []record.Column
	RunID   string `json:",omitempty"` // of a capture
	Bytes   int64

	path    string
	file    *os.File
	buffer  *bufio.Writer
	rows    *columnar.Writer
	capture *pcap.Writer
}

// piecePath matches no reader's pattern, not even **/*.parquet.
func piecePath(dir string, n int) string { return filepath.Join(dir, fmt.Sprint(n, ".piece")) }

func (s *Store) newBatch() *batch {
	return &batch{dir: s.work(lease.NewOwner()), inputs: map[string]Input{}, reads: map[string][]Input{}, modules: map[string]string{}}
}

func (b *batch) write(runID string, schema record.Schema, rows record.Batch) (err error) {
	i := slices.IndexFunc(b.pieces, func(p *piece) bool {
		return p.Table == schema.Name && (p.capture == nil || p.RunID == runID) && slices.Equal(p.Columns, schema.Columns)
	})
	if i < 0 {
		i = len(b.pieces)
		if err := b.startPiece(runID, schema); err != nil {
			return err
		}
	}
	if p := b.pieces[i]; p.capture != nil {
		return p.capture.Write(schema, rows)
	}
	return b.pieces[i].rows.Write(runID, rows)
}

func (b *batch) create(p *piece) (err error) {
	if len(b.pieces) == 0 {
		if err := os.Mkdir(b.dir, 0o777); err != nil {
			return err
		}
	}
	if p.file, err = os.Create(piecePath(b.dir, len(b.pieces))); err != nil {
		return err
	}
	p.buffer = bufio.NewWriterSize(p.file, 64<<10)
	b.pieces = append(b.pieces, p)
	return nil
}

func (b *batch) startPiece(runID string, schema record.Schema) (err error) {
	if err := record.CheckName(schema.Name); err != nil {
		return err
	}
	p := &piece{Table: schema.Name, Columns: schema.Columns}
	if err := b.create(p); err != nil {
		return err
	}
	if schema.Name != captureTable {
		p.rows = columnar.NewWriter(p.buffer, schema)
		return checkColumns(schema)
	}
	p.RunID = runID
	if p.capture, err = pcap.NewWriter(p.buffer); err != nil {
		return err
	}
	return pcap.CheckSchema(schema)
}

// add writes a whole piece.
func (b *batch) add(p *piece, fill func(io.Writer) error) (err error) {
	if err := b.create(p); err != nil {
		return err
	}
	if err := fill(p.buffer); err != nil {
		return err
	}
	return p.finish()
}

func (b *batch) commit() error {
	defer b.discard()
	for _, p := range b.pieces {
		if err := p.finish(); err != nil {
			return err
		}
	}
	if err := writeFile(filepath.Join(b.dir, indexFile), asJSON(index{b.pieces, slices.Collect(maps.Values(b.inputs)), b.reads, b.modules})); err != nil {
		return err
	}
	if err := syncDir(b.dir); err != nil {
		return err
	}
	return move(b.dir, filepath.Join(filepath.Dir(b.dir), batchPrefix+rand.Text()[:16]))
}

func (p *piece) finish() (err error) {
	if p.Bytes > 0 {
		return nil // it is finished already
	}
	if p.rows != nil {
		if err := p.rows.Close(); err != nil {
			return err
		}
	}
	if err := p.buffer.Flush(); err != nil {
		return err
	}
	if p.Bytes, err = p.file.Seek(0, io.SeekCurrent); err != nil {
		return err
	}
	if err := p.file.Sync(); err != nil {
		return err
	}
	return p.file.Close()
}

// discard does nothing to a batch that is committed.
func (b *batch) discard() {
	for _, p := range b.pieces {
		_ = p.file.Close()
	}
	_ = os.RemoveAll(b.dir)
}

func readIndex(dir string) (index, error) {
	var x index
	if err := readJSON(filepath.Join(dir, indexFile), &x); err != nil {
		return index{}, err
	}
	for i, p := range x.Pieces {
		p.path = piecePath(dir, i)
	}
	return x, nil
}
