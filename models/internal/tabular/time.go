package tabular

import (
	"fmt"
	"math"
	"regexp"
	"strings"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/input"
)

var timeQuantity = quantity{
	names:   []string{"time", "t", "timestamp", "seconds"},
	fillers: []string{"sim", "simulation", "elapsed", "relative", "packet", "frame", "arrival", "send"},
	units: map[string]float64{
		"s": 1, "sec": 1, "secs": 1, "second": 1, "seconds": 1, "h m s": 1, "hh mm ss": 1,
		"ms": 1e-3, "msec": 1e-3, "milliseconds": 1e-3,
		"us": 1e-6, "µs": 1e-6, "μs": 1e-6, "usec": 1e-6, "microseconds": 1e-6, "ns": 1e-9, "nanoseconds": 1e-9,
		"min": 60, "minutes": 60, "h": 3600, "hours": 3600,
	},
	base: "s", choices: "s, ms, us, ns, min or h",
}

// FindTime finds the column of times by its name.
func FindTime(header []string) (Column, error) { return timeQuantity.find(header) }

// Time reads a row's time: a number in the column's unit, or h:m:s.
func (c Column) Time(row input.Row) (engine.Time, error) {
	if cell := cellAt(row, c.Index); strings.Contains(cell.Text, ":") && !c.isScaled() {
		return ParseTime(cell.Text)
	}
	seconds, err := c.number(row)
	if err != nil {
		return 0, err
	}
	return Seconds(seconds)
}

// clock leaves out "1:30", which could be hours or minutes.
var clock = regexp.MustCompile(`^(?:(\d+):)?(\d+):([0-5]?\d):([0-5]?\d(?:[.,]\d+)?)$`)

// ParseTime reads seconds, h:m:s or d:h:m:s.
func ParseTime(text string) (engine.Time, error) {
	if seconds, ok := input.Decimal(text); ok && !strings.Contains(text, ",") {
		return Seconds(seconds)
	}
	parts := clock.FindStringSubmatch(text)
	if parts == nil || len(text) > 40 {
		return 0, fmt.Errorf("time is %.40q; write seconds, h:m:s or d:h:m:s from the start", text)
	}
	seconds := 0.0
	for i, unit := range []float64{86400, 3600, 60, 1} {
		count, _ := input.Decimal(parts[i+1]) // 0 if there are no days
		seconds += count * unit
	}
	return Seconds(seconds)
}

// Seconds converts a file's time, unless the clock cannot show it.
func Seconds(seconds float64) (engine.Time, error) {
	if limit := math.Floor(engine.Never.Seconds()); !(seconds >= 0 && seconds <= limit) {
		return 0, fmt.Errorf("time is %g s; allowed: 0 to %g s (73 years) from the start", seconds, limit)
	}
	return engine.Seconds(seconds), nil
}

// RefuseEpoch stops a file whose earliest time is a date. A run would end decades
// before anything in it happened.
func RefuseEpoch(earliest engine.Time) error {
	if earliest.Seconds() < 1e8 {
		return nil
	}
	return fmt.Errorf("the earliest time is %.0f s, which looks like a Unix timestamp or another unit; count times from the start", earliest.Seconds())
}
