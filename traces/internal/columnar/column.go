package columnar

import (
	"math"
	"slices"

	"github.com/airtime/airtime/models/record"
)

// column holds one column of the open row group. As in the file, the slice
// that suits its type has only the values that are not null.
type column struct {
	record.Column
	required bool

	null       []bool
	ints       []int64
	floats     []float64
	bools      []bool
	codes      []int32
	dictionary dictionary
}

// add appends some rows of a vector.
func (c *column) add(v *record.Vector, from, to int) {
	c.null = append(c.null, v.Null[from:to]...)
	null := c.null[len(c.null)-(to-from):]
	switch c.Type {
	case record.Int:
		c.ints = appendDefined(c.ints, v.Ints[from:to], null)
	case record.Float:
		// A stored NaN is outside the bounds, so filters would miss its row.
		for i, x := range v.Floats[from:to] {
			if math.IsNaN(x) {
				null[i] = true
			}
		}
		c.floats = appendDefined(c.floats, v.Floats[from:to], null)
	case record.Bool:
		c.bools = appendDefined(c.bools, v.Bools[from:to], null)
	case record.String:
		for i, s := range v.Strings[from:to] {
			if !null[i] {
				c.codes = append(c.codes, c.dictionary.code(s))
			}
		}
	}
}

func (c *column) addNulls(n int) { c.null = appendCopies(c.null, true, n) }

func (c *column) addText(s string, n int) {
	c.null = appendCopies(c.null, false, n)
	c.codes = appendCopies(c.codes, c.dictionary.code(s), n)
}

func (c *column) nulls() int {
	return len(c.null) - len(c.ints) - len(c.floats) - len(c.bools) - len(c.codes)
}

func (c *column) reset() {
	c.null, c.ints, c.floats, c.bools, c.codes = c.null[:0], c.ints[:0], c.floats[:0], c.bools[:0], c.codes[:0]
	c.dictionary.reset()
}

func appendDefined[T any](list, values []T, null []bool) []T {
	if !slices.Contains(null, true) {
		return append(list, values...)
	}
	for i, x := range values {
		if !null[i] {
			list = append(list, x)
		}
	}
	return list
}

func appendCopies[T any](list []T, x T, n int) []T {
	list = slices.Grow(list, n)
	added := list[len(list) : len(list)+n]
	for i := range added {
		added[i] = x
	}
	return list[:len(list)+n]
}
