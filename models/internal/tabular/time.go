package tabular

import (
	"fmt"
	"math"
	"regexp"
	"slices"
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

// FindTimestamps is FindTime for tables that must have times, and so knows the names
// that Wireshark, ffprobe and GPS loggers give them too.
func FindTimestamps(header []string) (Column, error) {
	usual, errUsual := FindTime(header)
	if errUsual == nil && usual.Index >= 0 {
		return usual, nil
	}
	q := timeQuantity
	q.fillers = slices.Concat(q.fillers, []string{"pkt", "epoch", "unix", "utc", "gps", "date"})
	q.names = slices.Concat(q.names, []string{"datetime"})
	// In ffprobe's tables, dts and pts alone count ticks.
	for _, key := range []string{"dts_time", "pts_time", "pkt_pts_time", "best_effort_timestamp_time", "frame_time_relative", "frame_time_epoch"} {
		if i := slices.IndexFunc(header, func(column string) bool { return input.Key(column) == key }); i >= 0 {
			return Column{Index: i, name: "time", unix: isUnix(key)}, nil
		}
	}
	if other, err := q.find(header); err == nil && other.Index >= 0 {
		other.unix = isUnix(header[other.Index])
		return other, nil
	}
	return usual, errUsual
}

func isUnix(column string) bool {
	return slices.ContainsFunc(words(column, nil), func(w string) bool { return w == "epoch" || w == "unix" })
}

// FindIntervals finds a column of times since the row before.
func FindIntervals(header []string) (Column, error) {
	q := timeQuantity
	// Wireshark's time_delta_displayed is right for a filtered capture, where its time_delta is not.
	q.names = []string{"interval", "displayed", "gap", "delta", "dt", "iat", "interarrival", "inter"}
	q.fillers = slices.Concat(q.fillers, []string{"time", "pkt"})
	header = slices.Clone(header)
	for i, column := range header {
		if input.Key(column) == "frame_time_delta_displayed" {
			header[i] = "displayed"
		}
	}
	return q.find(header)
}

// clock leaves out "1:30", which could be hours or minutes. "2 days 1:30:00" is from pandas.
var clock = regexp.MustCompile(`^(?:(\d+)(?::| days ))?(\d+):([0-5]?\d):([0-5]?\d(?:[.,]\d+)?)$`)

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

// epochFrom is the least number of seconds that is taken for a Unix time.
const epochFrom = 1e8

// RefuseEpoch stops a file whose earliest time is a date. A run would end decades
// before anything in it happened.
func RefuseEpoch(earliest engine.Time) error {
	if earliest.Seconds() < epochFrom {
		return nil
	}
	return fmt.Errorf("the earliest time is %.0f s, which looks like a Unix timestamp or another unit; set time_zero = %q to count from it", earliest.Seconds(), First)
}
