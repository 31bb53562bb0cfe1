package columnar

import (
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"

	"github.com/airtime/airtime/models/record"
)

// readRows is the most rows in a batch.
const readRows = 512

// Reader reads one file. Its errors name the file.
type Reader struct {
	// Columns lists the file's columns, Key included.
	Columns []record.Column

	file      *os.File
	footer    *format.FileMetaData
	groups    []parquet.RowGroup // not yet begun
	rows      parquet.Rows       // of the current group
	remaining int64              // in the current group
	buffer    []parquet.Row
	vectors   []record.Vector
}

// Open reads a file's footer.
func Open(path string) (*Reader, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	r := &Reader{file: file}
	if err := r.guard(r.readFooter); err != nil {
		r.Close()
		return nil, err
	}
	return r, nil
}

// Next returns some rows, valid until the next call. At the end it returns none.
func (r *Reader) Next() (batch record.Batch, err error) {
	err = r.guard(func() error {
		rows, err := r.nextRows()
		if err != nil {
			return err
		}
		for c, column := range r.Columns {
			fill(&r.vectors[c], column.Type, rows, c)
		}
		batch = record.Batch{Rows: len(rows), Vectors: r.vectors}
		return nil
	})
	return batch, err
}

// Scan passes the remaining rows to fn, and stops at fn's first error.
func (r *Reader) Scan(fn func(record.Batch) error) error {
	for {
		batch, err := r.Next()
		if err != nil || batch.Rows == 0 {
			return err
		}
		if err := fn(batch); err != nil {
			return err
		}
	}
}

// Groups returns the number of row groups.
func (r *Reader) Groups() int { return len(r.footer.RowGroups) }

// Close releases the file. Nothing was written, so nothing can be lost.
func (r *Reader) Close() {
	r.endGroup()
	_ = r.file.Close()
}

// guard reports an error in read as damage to the file, and a panic too, since the
// decoder trusts the sizes that it finds.
func (r *Reader) guard(read func() error) (err error) {
	defer func() {
		if p := recover(); p != nil {
			err = fmt.Errorf("%v", p)
		}
		if err != nil {
			err = fmt.Errorf("%s is %w: %w", r.file.Name(), ErrDamaged, err)
		}
	}()
	return read()
}

func (r *Reader) readFooter() error {
	info, err := r.file.Stat()
	if err != nil {
		return err
	}
	file, err := parquet.OpenFile(r.file, info.Size(), parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true))
	if err != nil {
		return err
	}
	if r.Columns, err = columnsOf(file.Schema()); err != nil {
		return err
	}
	r.footer, r.groups = file.Metadata(), file.RowGroups()
	r.buffer = make([]parquet.Row, readRows)
	r.vectors = make([]record.Vector, len(r.Columns))
	return nil
}

func (r *Reader) nextRows() ([]parquet.Row, error) {
	for r.remaining == 0 {
		r.endGroup()
		if len(r.groups) == 0 {
			return nil, nil
		}
		r.rows, r.remaining = r.groups[0].Rows(), r.groups[0].NumRows()
		r.groups = r.groups[1:]
	}
	n, err := r.rows.ReadRows(r.buffer[:min(readRows, r.remaining)])
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	if n == 0 {
		return nil, fmt.Errorf("%d rows are missing", r.remaining)
	}
	r.remaining -= int64(n)
	return r.buffer[:n], nil
}

func (r *Reader) endGroup() {
	if r.rows != nil {
		_ = r.rows.Close()
		r.rows = nil
	}
}

// fill sets v to column c of rows.
func fill(v *record.Vector, t record.Type, rows []parquet.Row, c int) {
	*v = record.Vector{Ints: v.Ints[:0], Floats: v.Floats[:0], Bools: v.Bools[:0], Strings: v.Strings[:0], Null: v.Null[:0]}
	var text string
	for _, row := range rows {
		cell := row[c]
		v.Null = append(v.Null, cell.IsNull())
		switch t {
		case record.Int:
			v.Ints = append(v.Ints, cell.Int64())
		case record.Float:
			v.Floats = append(v.Floats, cell.Double())
		case record.Bool:
			v.Bools = append(v.Bools, cell.Boolean())
		case record.String:
			// Texts mostly repeat, and a repeat needs no copy.
			if text != string(cell.ByteArray()) {
				text = string(cell.ByteArray())
			}
			v.Strings = append(v.Strings, text)
		}
	}
}
