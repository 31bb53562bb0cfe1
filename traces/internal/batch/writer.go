package batch

import (
	"bufio"
	"crypto/rand"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/airtime/airtime/models/record"
	"github.com/airtime/airtime/traces/internal/columnar"
	"github.com/airtime/airtime/traces/internal/disk"
	"github.com/airtime/airtime/traces/internal/layout"
	"github.com/airtime/airtime/traces/internal/lease"
	"github.com/airtime/airtime/traces/internal/pcap"
)

// Writer is a batch being written. End it with Commit or Discard.
type Writer struct {
	// Inputs, Reads and Modules go into the index.
	Inputs  layout.InputSet
	Reads   map[string][]layout.Input
	Modules map[string]string

	dir    string
	pieces []*pieceWriter
}

// pieceWriter has rows or capture, unless the piece is written whole.
type pieceWriter struct {
	Piece
	file    *os.File
	buffer  *bufio.Writer
	rows    *columnar.Writer
	capture *pcap.Writer
}

// NewWriter starts a batch in a sweep's layout.WorkDir. Nothing is on the disk until it has rows.
func NewWriter(workDir string) *Writer {
	return &Writer{dir: filepath.Join(workDir, lease.NewOwner()), Inputs: layout.InputSet{}, Reads: map[string][]layout.Input{}, Modules: map[string]string{}}
}

// Pieces returns the number of files that the batch has.
func (w *Writer) Pieces() int { return len(w.pieces) }

// Write appends rows of a run to a table.
func (w *Writer) Write(runID string, schema record.Schema, rows record.Batch) (err error) {
	i := slices.IndexFunc(w.pieces, func(p *pieceWriter) bool {
		return p.Table == schema.Name && (p.capture == nil || p.RunID == runID) && slices.Equal(p.Columns, schema.Columns)
	})
	if i < 0 {
		i = len(w.pieces)
		if err := w.startPiece(runID, schema); err != nil {
			return err
		}
	}
	if p := w.pieces[i]; p.capture != nil {
		return p.capture.Write(schema, rows)
	}
	return w.pieces[i].rows.Write(runID, rows)
}

func (w *Writer) create(p *pieceWriter) (err error) {
	if len(w.pieces) == 0 {
		if err := os.Mkdir(w.dir, 0o777); err != nil {
			return err
		}
	}
	if p.file, err = os.Create(piecePath(w.dir, len(w.pieces))); err != nil {
		return err
	}
	p.buffer = bufio.NewWriterSize(p.file, 64<<10)
	w.pieces = append(w.pieces, p)
	return nil
}

func (w *Writer) startPiece(runID string, schema record.Schema) (err error) {
	if err := record.CheckName(schema.Name); err != nil {
		return err
	}
	p := &pieceWriter{Piece: Piece{Table: schema.Name, Columns: schema.Columns}}
	if err := w.create(p); err != nil {
		return err
	}
	if schema.Name != layout.CaptureTable {
		p.rows = columnar.NewWriter(p.buffer, schema)
		return layout.CheckColumns(schema)
	}
	p.RunID = runID
	if p.capture, err = pcap.NewWriter(p.buffer); err != nil {
		return err
	}
	return pcap.CheckSchema(schema)
}

// Add writes a whole piece.
func (w *Writer) Add(piece Piece, fill func(io.Writer) error) error {
	p := &pieceWriter{Piece: piece}
	if err := w.create(p); err != nil {
		return err
	}
	if err := fill(p.buffer); err != nil {
		return err
	}
	return p.finish()
}

// Commit makes the batch durable. If it fails, it discards the batch.
func (w *Writer) Commit() error {
	defer w.Discard()
	index := Index{Inputs: slices.Collect(maps.Values(w.Inputs)), Reads: w.Reads, Modules: w.Modules}
	for _, p := range w.pieces {
		if err := p.finish(); err != nil {
			return err
		}
		index.Pieces = append(index.Pieces, &p.Piece)
	}
	if err := disk.WriteFile(filepath.Join(w.dir, indexFile), disk.AsJSON(index)); err != nil {
		return err
	}
	if err := disk.SyncDir(w.dir); err != nil {
		return err
	}
	return disk.Move(w.dir, filepath.Join(filepath.Dir(w.dir), committedPrefix+rand.Text()[:16]))
}

func (p *pieceWriter) finish() (err error) {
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

// Discard removes the batch, unless it is committed.
func (w *Writer) Discard() {
	for _, p := range w.pieces {
		_ = p.file.Close()
	}
	_ = os.RemoveAll(w.dir)
}

// CopyAs takes over, under another run id, the rows of a batch that holds one run.
func (w *Writer) CopyAs(runID string, old *Writer) error {
	for n, p := range old.pieces {
		schema, from := record.Schema{Name: p.Table, Columns: p.Columns}, piecePath(old.dir, n)
		if err := p.finish(); err != nil {
			return err
		}
		if err := w.startPiece(runID, schema); err != nil {
			return err
		}
		if to := w.pieces[n]; p.capture == nil {
			if err := columnar.ScanFile(from, func(_ record.Schema, rows record.Batch) error {
				return to.rows.Write(runID, record.Batch{Rows: rows.Rows, Vectors: rows.Vectors[1:]})
			}); err != nil {
				return err
			}
		} else {
			// The old writer goes on, into the new file.
			p.buffer.Reset(to.file)
			to.buffer, to.capture = p.buffer, p.capture
			if err := disk.CopyOf(from)(to.file); err != nil {
				return err
			}
		}
	}
	return nil
}
