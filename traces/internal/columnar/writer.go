package columnar

import (
	"io"
	"math"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/compress/zstd"

	"github.com/airtime/airtime/models/record"
)

const (
	// A row group stays in memory until it has this many rows or, for wide
	// tables and long texts, this many bytes before compression.
	groupRows  = 1 << 17
	groupBytes = 16 << 20
	pageBytes  = 128 << 10
	// stepRows is how many cells are converted at once: few enough to stay in
	// the first-level cache.
	stepRows = 512
)

// The codec is shared because it pools its encoders, which are slow to make.
var codec = &zstd.Codec{Level: zstd.SpeedFastest}

// Writer writes one file.
type Writer struct {
	file    *parquet.Writer
	columns []record.Column

	rows, bytes int // in the open row group

	cells []parquet.Value
	text  []byte // holds the bytes that cells point to
}

// NewWriter starts a file that has Key and then the table's columns. It does
// not buffer what it writes to out.
func NewWriter(out io.Writer, table record.Schema) *Writer {
	return &Writer{
		columns: table.Columns,
		file: parquet.NewWriter(out, parquetSchema(table),
			parquet.Compression(codec),
			parquet.PageBufferSize(pageBytes),
			parquet.WriteBufferSize(0),
			// Readers filter by the row group's statistics, which remain.
			parquet.DataPageStatistics(false)),
	}
}

// Write appends rows that share a key. Columns beyond the batch's last vector
// are null.
func (w *Writer) Write(key string, batch record.Batch) error {
	return w.write(batch, func(from, to int) {
		w.repeat(w.textCell(key).Level(0, 0, 0), to-from)
	})
}

// Copy is Write for a batch from a Reader, whose first vector holds the keys.
func (w *Writer) Copy(batch record.Batch) error {
	keys := batch.Vectors[0].Strings
	batch.Vectors = batch.Vectors[1:]
	return w.write(batch, func(from, to int) {
		for _, key := range keys[from:to] {
			w.cells = append(w.cells, w.textCell(key).Level(0, 0, 0))
		}
	})
}

func (w *Writer) write(batch record.Batch, convertKeys func(from, to int)) error {
	writers := w.file.ColumnWriters()
	for from := 0; from < batch.Rows; from += stepRows {
		to := min(from+stepRows, batch.Rows)
		for c, writer := range writers {
			w.cells, w.text = w.cells[:0], w.text[:0]
			switch {
			case c == 0:
				convertKeys(from, to)
			case c > len(batch.Vectors):
				w.repeat(parquet.NullValue().Level(0, 0, c), to-from)
			default:
				w.convert(c, &batch.Vectors[c-1], from, to)
			}
			if _, err := writer.WriteRowValues(w.cells); err != nil {
				return err
			}
			w.bytes += 8*len(w.cells) + len(w.text)
		}
		if w.rows += to - from; w.rows >= groupRows || w.bytes >= groupBytes {
			w.rows, w.bytes = 0, 0
			if err := w.file.Flush(); err != nil {
				return err
			}
		}
	}
	return nil
}

// Close writes the last rows and the footer.
func (w *Writer) Close() error { return w.file.Close() }

func (w *Writer) repeat(cell parquet.Value, n int) {
	for range n {
		w.cells = append(w.cells, cell)
	}
}

// convert sets the cells to some rows of the file's column c.
func (w *Writer) convert(c int, v *record.Vector, from, to int) {
	w.repeat(parquet.NullValue().Level(0, 0, c), to-from)
	cells, null := w.cells, v.Null[from:to]
	switch w.columns[c-1].Type {
	case record.Int:
		for i, x := range v.Ints[from:to] {
			if !null[i] {
				cells[i] = parquet.Int64Value(x).Level(0, 1, c)
			}
		}
	case record.Float:
		for i, x := range v.Floats[from:to] {
			// A stored NaN is outside the statistics, so filters would miss it.
			if !null[i] && !math.IsNaN(x) {
				cells[i] = parquet.DoubleValue(x).Level(0, 1, c)
			}
		}
	case record.Bool:
		for i, x := range v.Bools[from:to] {
			if !null[i] {
				cells[i] = parquet.BooleanValue(x).Level(0, 1, c)
			}
		}
	case record.String:
		for i, x := range v.Strings[from:to] {
			if !null[i] {
				cells[i] = w.textCell(x).Level(0, 1, c)
			}
		}
	}
}

func (w *Writer) textCell(s string) parquet.Value {
	start := len(w.text)
	w.text = AppendText(w.text, s)
	return parquet.ByteArrayValue(w.text[start:])
}
