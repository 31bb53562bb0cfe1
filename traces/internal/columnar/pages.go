package columnar

import (
	"fmt"
	"hash/crc32"
	"io"
	"math"

	"github.com/parquet-go/parquet-go/compress/zstd"
	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"
)

const magic = "PAR1"

// The codec is shared because it pools its encoders, which are slow to make.
var codec = &zstd.Codec{Level: zstd.SpeedFastest}

// pageWriter lays out a file: the magic, the pages of each column of each row
// group, and the footer.
type pageWriter struct {
	out     io.Writer
	written int64

	values, page, compressed []byte // reused
}

// writeChunk writes a column's dictionary, if it has one, and a single data page.
func (w *pageWriter) writeChunk(c *column) (format.ColumnMetaData, error) {
	values, err := c.encode(w.values)
	if err != nil {
		return format.ColumnMetaData{}, err
	}
	w.values = values.data
	chunk := format.ColumnMetaData{
		Type:         physicalType[c.Type],
		Encoding:     []format.Encoding{format.RLE, values.encoding},
		PathInSchema: []string{c.Name},
		Codec:        format.Zstd,
		NumValues:    int64(len(c.null)),
		Statistics:   format.Statistics{NullCount: int64(c.nulls()), MinValue: values.low, MaxValue: values.high},
	}
	if values.encoding == format.RLEDictionary {
		chunk.Encoding = append(chunk.Encoding, format.Plain)
		w.page = appendPlainTexts(w.page[:0], c.dictionary.texts)
		chunk.DictionaryPageOffset, err = w.writePage(&chunk, format.PageHeader{
			Type: format.DictionaryPage,
			DictionaryPageHeader: thrift.New(format.DictionaryPageHeader{
				NumValues: int32(len(c.dictionary.texts)),
				Encoding:  format.Plain,
			}),
		})
		if err != nil {
			return chunk, err
		}
	}
	w.page = w.page[:0]
	if !c.required {
		w.page = c.appendLevels(w.page)
	}
	w.page = append(w.page, values.data...)
	chunk.DataPageOffset, err = w.writePage(&chunk, format.PageHeader{
		Type: format.DataPage,
		DataPageHeader: thrift.New(format.DataPageHeader{
			NumValues:               int32(len(c.null)),
			Encoding:                values.encoding,
			DefinitionLevelEncoding: format.RLE,
			RepetitionLevelEncoding: format.RLE,
			Statistics:              chunk.Statistics,
		}),
	})
	return chunk, err
}

// writePage writes w.page, adds its size to the chunk's, and returns its offset.
func (w *pageWriter) writePage(chunk *format.ColumnMetaData, header format.PageHeader) (offset int64, err error) {
	if w.compressed, err = codec.Encode(w.compressed, w.page); err != nil {
		return 0, err
	}
	if max(len(w.page), len(w.compressed)) >= math.MaxInt32 {
		return 0, fmt.Errorf("the texts in column %q are too long for Parquet", chunk.PathInSchema[0])
	}
	header.UncompressedPageSize = int32(len(w.page))
	header.CompressedPageSize = int32(len(w.compressed))
	header.CRC = int32(crc32.ChecksumIEEE(w.compressed))
	head, err := thrift.Marshal(new(thrift.CompactProtocol), &header)
	if err != nil {
		return 0, err
	}
	chunk.TotalUncompressedSize += int64(len(head) + len(w.page))
	chunk.TotalCompressedSize += int64(len(head) + len(w.compressed))
	return w.write(head, w.compressed)
}

func (w *pageWriter) writeFooter(footer *format.FileMetaData) error {
	data, err := thrift.Marshal(new(thrift.CompactProtocol), footer)
	if err == nil {
		_, err = w.write(data, le.AppendUint32(nil, uint32(len(data))), []byte(magic))
	}
	return err
}

// write returns the offset at which the parts begin.
func (w *pageWriter) write(parts ...[]byte) (offset int64, err error) {
	if w.written == 0 {
		if _, err := io.WriteString(w.out, magic); err != nil {
			return 0, err
		}
		w.written = int64(len(magic))
	}
	offset = w.written
	for _, part := range parts {
		if _, err := w.out.Write(part); err != nil {
			return 0, err
		}
		w.written += int64(len(part))
	}
	return offset, nil
}
