package columnar

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"

	"github.com/airtime/airtime/models/record"
)

const (
	// maxDeltaRange keeps differences far from overflow and from the widest bit
	// widths, where readers have had faults. Wider columns are written plain.
	maxDeltaRange = 1 << 54
	// maxBoundBytes keeps long texts out of the footer, which stays in memory.
	maxBoundBytes = 256
)

var le = binary.LittleEndian

// encoded is a column's values as a page holds them, with their bounds if known.
type encoded struct {
	encoding  format.Encoding
	data      []byte
	low, high []byte
}

// encode reuses the space of scratch.
func (c *column) encode(scratch []byte) (encoded, error) {
	scratch = scratch[:0]
	switch {
	case c.nulls() == len(c.null):
		return encoded{encoding: format.Plain, data: scratch}, nil
	case c.Type == record.Int:
		return encodeInts(scratch, c.ints)
	case c.Type == record.Float:
		return encodeFloats(scratch, c.floats)
	case c.Type == record.Bool:
		return encoded{encoding: format.Plain, data: appendBits(scratch, c.bools, true)}, nil
	}
	return encodeTexts(scratch, c.codes, c.dictionary.texts)
}

func encodeInts(scratch []byte, values []int64) (e encoded, err error) {
	low, high := bounds(values)
	e.low, e.high = le.AppendUint64(nil, uint64(low)), le.AppendUint64(nil, uint64(high))
	if uint64(high-low) < maxDeltaRange {
		e.encoding = format.DeltaBinaryPacked
		e.data, err = parquet.DeltaBinaryPacked.EncodeInt64(scratch, values)
	} else {
		e.encoding = format.Plain
		e.data, err = parquet.Plain.EncodeInt64(scratch, values)
	}
	return e, err
}

func encodeFloats(scratch []byte, values []float64) (encoded, error) {
	low, high := bounds(values)
	// The format asks that a bound of zero cover both zeros.
	if low == 0 {
		low = math.Copysign(0, -1)
	}
	if high == 0 {
		high = 0
	}
	data, err := parquet.Plain.EncodeDouble(scratch, values)
	return encoded{format.Plain, data, le.AppendUint64(nil, math.Float64bits(low)), le.AppendUint64(nil, math.Float64bits(high))}, err
}

func encodeTexts(scratch []byte, codes []int32, texts []string) (e encoded, err error) {
	if low, high := bounds(texts); max(len(low), len(high)) <= maxBoundBytes {
		e.low, e.high = []byte(low), []byte(high)
	}
	e.encoding = format.RLEDictionary
	e.data, err = parquet.RLEDictionary.EncodeInt32(scratch, codes)
	return e, err
}

// bounds is faster than slices.Min and Max, as it need not look for NaN.
func bounds[T int64 | float64 | string](values []T) (low, high T) {
	low, high = values[0], values[0]
	for _, x := range values {
		if x < low {
			low = x
		}
		if x > high {
			high = x
		}
	}
	return low, high
}

// appendLevels appends the definition levels, 1 for a value and 0 for null, as
// their size and a single run of Parquet's RLE and bit-packing hybrid.
func (c *column) appendLevels(page []byte) []byte {
	start, rows := len(page), uint64(len(c.null))
	page = le.AppendUint32(page, 0)
	if c.nulls() == 0 {
		page = append(binary.AppendUvarint(page, rows<<1), 1)
	} else {
		page = appendBits(binary.AppendUvarint(page, (rows+7)/8<<1|1), c.null, false)
	}
	le.PutUint32(page[start:], uint32(len(page)-start-4))
	return page
}

// appendBits appends a bit for each flag, lowest first, set if it equals one.
func appendBits(page []byte, flags []bool, one bool) []byte {
	for eight := range slices.Chunk(flags, 8) {
		var bits byte
		for i, flag := range eight {
			// This form compiles without a branch, and flags are unpredictable.
			var bit byte
			if flag == one {
				bit = 1
			}
			bits |= bit << (i & 7)
		}
		page = append(page, bits)
	}
	return page
}

func appendPlainTexts(page []byte, texts []string) []byte {
	for _, s := range texts {
		page = append(le.AppendUint32(page, uint32(len(s))), s...)
	}
	return page
}
