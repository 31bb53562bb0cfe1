package columnar

import (
	"fmt"
	"io"
	"math"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"

	"github.com/airtime/airtime/models/record"
)

const (
	// A row group stays in memory until it has this many rows or, for wide
	// tables and long texts, about this many bytes.
	groupRows  = 1 << 16
	groupBytes = 16 << 20
	// stepRows is how many rows are taken between looks at those limits.
	stepRows = 512
)

// Writer writes one file. After an error, the file is of no use.
type Writer struct {
	pages   pageWriter
	footer  format.FileMetaData
	columns []*column
	rows    int // in the open row group
}

// NewWriter starts a file that has Key and then the table's columns. It does
// not buffer what it writes to out.
func NewWriter(out io.Writer, table record.Schema) *Writer {
	columns := []*column{{Column: Key, required: true}}
	for _, c := range table.Columns {
		columns = append(columns, &column{Column: c})
	}
	return &Writer{pages: pageWriter{out: out}, footer: emptyFooter(table.Name, columns), columns: columns}
}

// NewKeyless starts a file without Key, whose rows must come through Copy.
func NewKeyless(out io.Writer, table record.Schema) *Writer {
	w := NewWriter(out, table)
	w.columns = w.columns[1:]
	w.footer = emptyFooter(table.Name, w.columns)
	return w
}

// StartWith starts the file with all the bytes of an old one, its footer included.
// With adopt, the old rows are rows of the new file, and the columns must be the
// same. Without, they are dead space. It must be called first.
func (w *Writer) StartWith(old *Reader, adopt bool) (err error) {
	if adopt {
		w.footer.RowGroups, w.footer.NumRows = append(w.footer.RowGroups, old.footer.RowGroups...), old.footer.NumRows
	}
	w.pages.written, err = io.Copy(w.pages.out, io.NewSectionReader(old.file, 0, math.MaxInt64))
	return err
}

// Write appends rows that share a key. Columns beyond the batch's last vector
// are null.
func (w *Writer) Write(key string, batch record.Batch) error {
	return w.write(batch, func(from, to int) { w.columns[0].addText(key, to-from) })
}

// Copy is Write for a batch from a Reader, whose first vector holds the keys.
func (w *Writer) Copy(batch record.Batch) error {
	keys := &batch.Vectors[0]
	batch.Vectors = batch.Vectors[1:]
	return w.write(batch, func(from, to int) { w.columns[0].add(keys, from, to) })
}

// Note stores a text in the footer.
func (w *Writer) Note(key, text string) {
	w.footer.KeyValueMetadata = append(w.footer.KeyValueMetadata, format.KeyValue{Key: key, Value: text})
}

// Close writes the last rows and the footer.
func (w *Writer) Close() error {
	if w.rows > 0 {
		if err := w.endGroup(); err != nil {
			return err
		}
	}
	return w.pages.writeFooter(&w.footer)
}

func (w *Writer) write(batch record.Batch, addKeys func(from, to int)) error {
	for from := 0; from < batch.Rows; from += stepRows {
		to := min(from+stepRows, batch.Rows)
		w.rows += to - from
		bytes := 8 * w.rows * len(w.columns)
		addKeys(from, to)
		for i, c := range w.columns[1:] {
			if i < len(batch.Vectors) {
				c.add(&batch.Vectors[i], from, to)
			} else {
				c.addNulls(to - from)
			}
			bytes += c.dictionary.bytes
		}
		if w.rows >= groupRows || bytes >= groupBytes {
			if err := w.endGroup(); err != nil {
				return err
			}
		}
	}
	return nil
}

func (w *Writer) endGroup() error {
	if len(w.footer.RowGroups) == parquet.MaxRowGroups {
		return fmt.Errorf("table %q is full at %d rows", w.footer.Schema[0].Name, w.footer.NumRows)
	}
	group := format.RowGroup{
		NumRows: int64(w.rows),
		Ordinal: int16(len(w.footer.RowGroups)),
		Columns: make([]format.ColumnChunk, len(w.columns)),
	}
	for i, c := range w.columns {
		chunk, err := w.pages.writeChunk(c)
		if err != nil {
			return err
		}
		c.reset()
		group.Columns[i].MetaData = chunk
		group.TotalByteSize += chunk.TotalUncompressedSize
		group.TotalCompressedSize += chunk.TotalCompressedSize
	}
	group.FileOffset = w.pages.written - group.TotalCompressedSize
	w.footer.RowGroups = append(w.footer.RowGroups, group)
	w.footer.NumRows += group.NumRows
	w.rows = 0
	return nil
}
