// Package parquetcsv lets the models, which know no Parquet, read it as any other table.
// It imports nothing of Airtime.
package parquetcsv

import (
	"bytes"
	"encoding/base64"
	"encoding/binary"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"
)

const maxTextSize = 1 << 30

// Convert returns the table in a Parquet file as CSV.
func Convert(data []byte) (text string, err error) {
	const damaged = "the Parquet file is damaged, cut short or of an unknown kind (%v); write it again, or as CSV"
	defer func() {
		if fault := recover(); fault != nil { // which is how the library meets some damage
			err = fmt.Errorf(damaged, fault)
		}
	}()
	file, err := parquet.OpenFile(bytes.NewReader(data), int64(len(data)), parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true))
	if err != nil {
		return "", fmt.Errorf(damaged, err)
	}
	var names []string
	var writers []func(parquet.Value) string
	ticks := durationTicks(file)
	for i, column := range file.Root().Columns() {
		if !column.Leaf() || column.Repeated() {
			return "", fmt.Errorf("the column %.40q holds lists or records; write the file without it", column.Name())
		}
		names, writers = append(names, column.Name()), append(writers, cellWriter(column.Type(), ticks[i]))
	}
	var out strings.Builder
	w := csv.NewWriter(&out)
	if strings.Join(names, "") != "" {
		_ = w.Write(names) // a Builder cannot fail
	}
	for _, group := range file.RowGroups() {
		if err := copyRows(w, group, writers, &out); err != nil {
			return "", err
		}
	}
	w.Flush()
	return out.String(), nil
}

func copyRows(w *csv.Writer, group parquet.RowGroup, writers []func(parquet.Value) string, out *strings.Builder) error {
	rows := group.Rows()
	defer rows.Close()
	batch, cells := make([]parquet.Row, 256), make([]string, len(writers))
	for {
		n, err := rows.ReadRows(batch)
		for _, row := range batch[:n] {
			for i, value := range row {
				cells[i] = ""
				if !value.IsNull() {
					cells[i] = writers[i](value)
				}
			}
			_ = w.Write(cells)
			if out.Len() > maxTextSize {
				return errors.New("as CSV the Parquet file is larger than the limit of 1 GiB")
			}
		}
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return fmt.Errorf("the Parquet file is damaged: %w", err)
		}
	}
}

// durationTicks returns the unit of each column of durations. Parquet stores them as
// bare integers, so pandas, Polars and R leave the unit in Arrow's schema, a FlatBuffer:
// https://github.com/apache/arrow/blob/main/format/Schema.fbs
func durationTicks(file *parquet.File) map[int]time.Duration {
	text, _ := file.Lookup("ARROW:schema")
	b, err := base64.StdEncoding.DecodeString(text)
	if err != nil || !bytes.HasPrefix(b, []byte("\xff\xff\xff\xff")) {
		return nil
	}
	short := func(at int) int { return int(binary.LittleEndian.Uint16(b[at:])) }
	long := func(at int) int { return int(int32(binary.LittleEndian.Uint32(b[at:]))) }
	follow := func(at int) int { return at + long(at) }
	// field returns where a table has its nth field, or 0 if that has its default.
	field := func(table, n int) int {
		if index := table - long(table); 4+2*n < short(index) && short(index+4+2*n) > 0 {
			return table + short(index+4+2*n)
		}
		return 0
	}
	const (
		messageAt, messageSchema, schemaFields = 8, 2, 1
		fieldKind, fieldType, durationUnit     = 2, 3, 0
		durationKind                           = 18
	)
	fields := follow(field(follow(field(follow(messageAt), messageSchema)), schemaFields))
	ticks := map[int]time.Duration{}
	for i := range long(fields) {
		column := follow(fields + 4 + 4*i)
		if b[field(column, fieldKind)] != durationKind {
			continue
		}
		ticks[i] = time.Millisecond
		if at := field(follow(field(column, fieldType)), durationUnit); at > 0 {
			ticks[i] = []time.Duration{time.Second, time.Millisecond, time.Microsecond, time.Nanosecond}[short(at)]
		}
	}
	return ticks
}

// cellWriter returns what writes the values of a column as text. The tick is 0 unless
// they are durations.
func cellWriter(t parquet.Type, tick time.Duration) func(parquet.Value) string {
	var logical any
	if l := t.LogicalType(); l != nil {
		logical = l.Value
	}
	switch l := logical.(type) {
	case *format.TimestampType:
		return func(v parquet.Value) string {
			return time.Unix(0, v.Int64()*int64(l.Unit.Value.Duration())).UTC().Format(time.RFC3339Nano)
		}
	case *format.DateType:
		return func(v parquet.Value) string { return time.Unix(86400*v.Int64(), 0).UTC().Format(time.DateOnly) }
	case *format.TimeType:
		tick = l.Unit.Value.Duration()
	case *format.DecimalType:
		return func(v parquet.Value) string { return decimalText(unscaled(v)/math.Pow10(int(l.Scale)), 64) }
	}
	if tick > 0 {
		return func(v parquet.Value) string { return clockText(time.Duration(v.Int64()) * tick) }
	}
	switch t.Kind() {
	case parquet.Float:
		return func(v parquet.Value) string { return decimalText(float64(v.Float()), 32) }
	case parquet.Double:
		return func(v parquet.Value) string { return decimalText(v.Double(), 64) }
	}
	return parquet.Value.String
}

// clockText writes h:m:s, to which no unit in the column's name can be applied again.
func clockText(d time.Duration) string {
	if d < 0 {
		return "-" + clockText(d.Abs())
	}
	return fmt.Sprintf("%02d:%s", int64(d/time.Hour), time.Time{}.Add(d).Format("04:05.999999999"))
}

// unscaled returns the digits of a decimal, which may be bytes in two's complement.
func unscaled(v parquet.Value) float64 {
	switch v.Kind() {
	case parquet.Int32:
		return float64(v.Int32())
	case parquet.Int64:
		return float64(v.Int64())
	}
	digits := 0.0
	for i, b := range v.ByteArray() {
		digits = 256*digits + float64(b)
		if i == 0 {
			digits = float64(int8(b))
		}
	}
	return digits
}

// decimalText avoids three decimals, as in 1.234, whose point could mark thousands.
func decimalText(x float64, bits int) string {
	text := strconv.FormatFloat(x, 'f', -1, bits)
	if _, fraction, _ := strings.Cut(text, "."); len(fraction) == 3 {
		return text + "0"
	}
	return text
}
