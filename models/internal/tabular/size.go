package tabular

import (
	"fmt"
	"math"
	"regexp"

	"github.com/airtime/airtime/models/input"
)

var sizeQuantity = quantity{
	names:   []string{"size", "bytes", "bits", "length", "len"},
	fillers: []string{"packet", "pkt", "frame", "payload"},
	units: map[string]float64{
		"b": 1, "byte": 1, "bytes": 1, "octets": 1, "kb": 1e3, "mb": 1e6, "kib": 1 << 10, "mib": 1 << 20,
		"bit": 0.125, "bits": 0.125, "kbit": 125,
	},
	base: "bytes", choices: "bytes, bits, kB, KiB or MB",
}

// smallB is a unit such as "kb", by which people mean both bits and bytes.
var smallB = regexp.MustCompile(`[^\pL][kKmM]?i?b(?:[^\pL]|$)`)

// FindSize finds the column of packet sizes by its name.
func FindSize(header []string) (Column, error) {
	c, err := sizeQuantity.find(header)
	if err == nil && c.Index >= 0 && smallB.MatchString(header[c.Index]) {
		err = fmt.Errorf("column %q could be in bits or bytes; use %s", header[c.Index], sizeQuantity.choices)
	}
	return c, err
}

// Bytes reads a row's packet size.
func (c Column) Bytes(row input.Row) (int, error) {
	size, err := c.number(row)
	if err != nil {
		return 0, err
	}
	if CellAt(row, c.Index).Doubtful() && !c.isScaled() && size < 1000 {
		return 0, fmt.Errorf("size is %q; write it without a decimal or thousands mark", CellAt(row, c.Index).Text)
	}
	whole := math.Round(size)
	if whole < 1 || whole > 1e9 || math.Abs(size-whole) > 1e-6 {
		return 0, fmt.Errorf("size is %g bytes; it must be a whole number from 1 to 1e9", size)
	}
	return int(whole), nil
}
