package columnar

import (
	"bytes"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"slices"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"
)

// ErrDamaged marks an error for which a file's content is to blame.
var ErrDamaged = errors.New("truncated or damaged")

// Rows returns the number of rows.
func (r *Reader) Rows() int64 { return r.footer.NumRows }

// Note returns the text that Writer.Note stored under a key, if any.
func (r *Reader) Note(key string) string {
	for _, note := range r.footer.KeyValueMetadata {
		if note.Key == key {
			return note.Value
		}
	}
	return ""
}

// Check compares every page with its checksum, without decoding it.
func (r *Reader) Check() error {
	return r.guard(func() error {
		info, err := r.file.Stat()
		if err != nil {
			return err
		}
		var data []byte
		for _, group := range r.footer.RowGroups {
			for _, chunk := range group.Columns {
				m := &chunk.MetaData
				start := m.DataPageOffset
				if m.DictionaryPageOffset > 0 {
					start = m.DictionaryPageOffset
				}
				if m.TotalCompressedSize > info.Size() {
					return errors.New("a column is larger than the file")
				}
				data = slices.Grow(data[:0], int(m.TotalCompressedSize))[:m.TotalCompressedSize]
				if _, err := r.file.ReadAt(data, start); err != nil {
					return err
				}
				if !soundPages(data, group.NumRows) {
					return fmt.Errorf("the column %s fails its checksum", m.PathInSchema[0])
				}
			}
		}
		return nil
	})
}

func soundPages(chunk []byte, rows int64) bool {
	for len(chunk) > 0 {
		var header format.PageHeader
		in := new(thrift.CompactProtocol).NewReaderFromBytes(chunk)
		if thrift.NewDecoder(in).Decode(&header) != nil {
			return false
		}
		chunk = chunk[in.BytesRead():]
		size := int(header.CompressedPageSize)
		// Other programs may write no checksum.
		if size > len(chunk) || header.CRC != 0 && header.CRC != int32(crc32.ChecksumIEEE(chunk[:size])) {
			return false
		}
		chunk, rows = chunk[size:], rows-int64(header.DataPageHeader.V.NumValues+header.DataPageHeaderV2.V.NumValues)
	}
	return rows == 0
}

// CountKeys returns how many rows each key has. It reads no other column, and must
// come before Next.
func (r *Reader) CountKeys() (map[string]int64, error) {
	counts := map[string]int64{}
	return counts, r.guard(func() error {
		if len(r.Columns) == 0 || r.Columns[0] != Key {
			return errors.New("its first column is not " + Key.Name)
		}
		for _, group := range r.groups {
			if err := countValues(group.ColumnChunks()[0].Pages(), counts); err != nil {
				return err
			}
		}
		return nil
	})
}

func countValues(pages parquet.Pages, counts map[string]int64) error {
	defer pages.Close()
	values := make([]parquet.Value, readRows)
	for {
		page, err := pages.ReadPage()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		reader := page.Values()
		for err == nil {
			var n int
			n, err = reader.ReadValues(values)
			for from, to := 0, 0; from < n; from = to {
				for to < n && bytes.Equal(values[to].ByteArray(), values[from].ByteArray()) {
					to++
				}
				counts[string(values[from].ByteArray())] += int64(to - from)
			}
		}
		parquet.Release(page)
		if !errors.Is(err, io.EOF) {
			return err
		}
	}
}
