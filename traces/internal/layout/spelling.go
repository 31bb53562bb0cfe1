package layout

import (
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/airtime/airtime/models/record"
	"github.com/airtime/airtime/traces/internal/columnar"
)

// Canonical returns the same text for all spellings of a parameter's value, such
// as "1Mbps" and "1000kbps".
func (d *Design) Canonical(param, text string) string { return ParamNamed(d, param).Canonical(text) }

// Canonical returns the same text for all spellings of one of the parameter's values.
func (p Param) Canonical(text string) string {
	columns := ColumnsOfValue(p, text)
	x, isNumber := columns[len(columns)-1].Value.(float64)
	if x == 0 {
		x = 0 // and not -0
	}
	switch {
	case isNumber && len(columns) > 1 && !math.IsNaN(x):
		return fmt.Sprintf("%.12g %s", x, columns[1].Name)
	case isNumber && text == "-0":
		return "0"
	}
	return text
}

// Spellings gives each value of each parameter one spelling: the first that it meets.
type Spellings struct {
	params []Param
	chosen []map[string]string // by any spelling
	first  []map[string]string // by canonical text
}

// NewSpellings starts with no value met.
func NewSpellings(params []Param) *Spellings {
	s := &Spellings{params: params}
	for range params {
		s.chosen, s.first = append(s.chosen, map[string]string{}), append(s.first, map[string]string{})
	}
	return s
}

func (s *Spellings) of(param int, text string) string {
	chosen, known := s.chosen[param][text]
	if !known {
		canonical := s.params[param].Canonical(text)
		chosen, known = s.first[param][canonical]
		if !known {
			chosen, s.first[param][canonical] = text, text
		}
		s.chosen[param][text] = chosen
	}
	return chosen
}

// Respell rewrites a design's values. It shares nothing that it changes with copies
// of the design.
func (s *Spellings) Respell(d *Design) {
	params, points := make([]Param, len(d.Params)), make([][]string, len(d.Points))
	for i, point := range d.Points {
		points[i] = make([]string, len(point))
	}
	var baseline map[string]string
	for i, p := range d.Params {
		if v := slices.Index(d.Varied, p.Name); v < 0 {
			p.Value = s.of(i, p.Value)
		} else {
			for n, point := range d.Points {
				points[n][v] = s.of(i, point[v])
			}
		}
		if text, ok := d.Baseline[p.Name]; ok {
			if baseline == nil {
				baseline = map[string]string{}
			}
			baseline[p.Name] = s.of(i, text)
		}
		params[i] = p
	}
	if len(params) > 0 {
		d.Params, d.Points, d.Baseline = params, points, baseline
	}
}

// RespellRows rewrites the parameters in rows of the table runs.
func (s *Spellings) RespellRows(schema record.Schema, batch record.Batch) error {
	for i, p := range s.params {
		if c := columnar.ColumnIndex(schema.Columns, p.Name); c >= 0 && schema.Columns[c].Type == record.String {
			for row, text := range batch.Vectors[c].Strings {
				batch.Vectors[c].Strings[row] = s.of(i, text)
			}
		}
	}
	return nil
}

// PointKeys names the point of each row of the table runs. Rows have the same key if
// their parameters have the same values, as spelt by the spellings or, without any, as
// they are written. It returns nil if the rows lack a parameter.
func PointKeys(params []Param, s *Spellings, schema record.Schema, batch record.Batch) []string {
	keys := make([][]byte, batch.Rows)
	for i, p := range params {
		c := columnar.ColumnIndex(schema.Columns, p.Name)
		if c < 0 {
			return nil
		}
		for row := range keys {
			keys[row] = s.AppendKey(keys[row], i, batch.Vectors[c].At(schema.Columns[c].Type, row))
		}
	}
	texts := make([]string, len(keys))
	for row, key := range keys {
		texts[row] = string(key)
	}
	return texts
}

// AppendKey adds the value of a parameter, by its place in the design, to a point's key.
func (s *Spellings) AppendKey(key []byte, param int, value any) []byte {
	switch v := value.(type) {
	case float64:
		if v == 0 {
			v = 0 // and not -0
		}
		return binary.LittleEndian.AppendUint64(key, math.Float64bits(v))
	case string:
		if s != nil {
			v = s.of(param, v)
		}
		return append(binary.AppendUvarint(key, uint64(len(v))), v...)
	}
	return fmt.Append(key, value)
}

// RunKeys is like PointKeys for runs, which also have the same seed. Unlike an id, such
// a key is the same whichever release did the run, and however far it got.
func (s *Spellings) RunKeys(schema record.Schema, batch record.Batch) []string {
	keys := PointKeys(s.params, s, schema, batch)
	if keys == nil {
		return batch.Vectors[IDColumn].Strings
	}
	for row := range keys {
		keys[row] += strconv.FormatInt(batch.Vectors[SeedColumn].Ints[row], 10)
	}
	return keys
}
