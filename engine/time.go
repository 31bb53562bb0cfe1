package engine

import (
	"fmt"
	"math"
	"time"
)

// Time is an instant, counted from the start of the run, or a duration, in
// nanoseconds.
type Time int64

// Common durations.
const (
	Nanosecond  Time = 1
	Microsecond      = 1000 * Nanosecond
	Millisecond      = 1000 * Microsecond
	Second           = 1000 * Millisecond
)

// Never is later than any event, about 73 years. A few of it can be added
// without overflow, so a timer set to Now() + Never simply does not fire.
const Never Time = 1 << 61

// Seconds rounds s seconds to the nearest nanosecond, and to ±Never at most.
// It panics on NaN.
func Seconds(s float64) Time {
	if math.IsNaN(s) {
		panic("engine: time is NaN")
	}
	return Time(math.Round(max(-float64(Never), min(s*1e9, float64(Never)))))
}

// Seconds returns t in seconds.
func (t Time) Seconds() float64 { return float64(t) / 1e9 }

// String gives t in the largest unit up to seconds that keeps it at or above one.
func (t Time) String() string {
	switch {
	case t >= Never:
		return "never"
	case t >= Second:
		return fmt.Sprintf("%.15gs", t.Seconds())
	case t >= Microsecond && t < Millisecond:
		return fmt.Sprintf("%gus", float64(t)/1e3)
	}
	return time.Duration(t).String()
}
