package tabular

import (
	"cmp"
	"fmt"
	"math"
	"reflect"
	"regexp"
	"time"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/input"
	"github.com/airtime/airtime/models/setting"
	"github.com/airtime/airtime/models/units"
)

// First is the value of the setting time_zero that stands for a file's earliest time.
const First = "first"

// Stamp is a time as a file gives it, before the file's zero is known. It may be
// negative. A date counts from 1970, as Unix time does.
type Stamp struct {
	At    engine.Time
	Dated bool
}

// maxStamp, in seconds, lets any two stamps be subtracted.
const maxStamp = 4.6e9

// Stamp reads a row's time: a number in the column's unit, h:m:s, or a date.
func (c Column) Stamp(row input.Row) (Stamp, error) {
	cell := CellAt(row, c.Index)
	if cell.Text != "" && !cell.IsNumber && !c.isScaled() {
		return ParseStamp(cell.Text)
	}
	seconds, err := c.number(row)
	if err != nil {
		return Stamp{}, err
	}
	if c.isScaled() {
		cell.Text = ""
	}
	stamp, err := stampOf(seconds, cell.Text)
	stamp.Dated = c.unix
	return stamp, err
}

func stampOf(seconds float64, text string) (Stamp, error) {
	if math.Abs(seconds) > maxStamp {
		return Stamp{}, fmt.Errorf(`time is %g s, which is beyond any run or date; if it is in another unit, head the column like "time (ms)"`, seconds)
	}
	// A float64 resolves a Unix time only to 0.2 µs, so its digits are read again.
	if seconds >= epochFrom {
		if exact, err := time.ParseDuration(text + "s"); err == nil && math.Abs(exact.Seconds()-seconds) < 1 {
			return Stamp{At: engine.Time(exact)}, nil
		}
	}
	return Stamp{At: engine.Time(math.Round(seconds * 1e9))}, nil
}

var (
	dateAndTime = regexp.MustCompile(`^(.*?\d)[T ] *(\d\d?:\d\d)(:\d\d(?:[.,]\d+)?)? ?(?:Z|UTC|GMT|([-+]\d\d):?(\d\d)?)?$`)
	// dateLayouts leave out 01/02/2024, which is read both ways. The last is Wireshark's.
	dateLayouts = []string{"2006-1-2", "2006/1/2", "2.1.2006", "2 Jan 2006", "2-Jan-2006", "Jan _2, 2006"}
	slashedDate = regexp.MustCompile(`^\d\d?/\d\d?/\d\d`)
)

// ParseStamp reads seconds, h:m:s, d:h:m:s, or a date, which is in UTC unless it
// gives an offset.
func ParseStamp(text string) (Stamp, error) {
	if seconds, ok := input.Decimal(text); ok {
		return stampOf(seconds, text)
	}
	if clock.MatchString(text) {
		at, err := ParseTime(text)
		return Stamp{At: at}, err
	}
	// R writes midnight as the date alone.
	if date, err := time.Parse(time.DateOnly, text); err == nil {
		text = date.Format(time.DateTime)
	}
	if m := dateAndTime.FindStringSubmatch(text); m != nil {
		plain := fmt.Sprintf("%s %s%s %s%s", m[1], m[2], cmp.Or(m[3], ":00"), cmp.Or(m[4], "+00"), cmp.Or(m[5], "00"))
		for _, layout := range dateLayouts {
			if date, err := time.Parse(layout+" 15:04:05 -0700", plain); err == nil && math.Abs(float64(date.Unix())) <= maxStamp {
				return Stamp{engine.Time(date.UnixNano()), true}, nil
			}
		}
	}
	if slashedDate.MatchString(text) {
		return Stamp{}, fmt.Errorf("time is %.40q, a form in which either the day or the month may come first; write a date like 2024-05-31 14:30:00", text)
	}
	return Stamp{}, fmt.Errorf("time is %.40q; write seconds, h:m:s, d:h:m:s, or a date like 2024-05-31 14:30:00, in UTC or with an offset like +02:00", text)
}

// Date returns a dated stamp as a time in UTC.
func (s Stamp) Date() time.Time { return time.Unix(0, int64(s.At)).UTC() }

func (s Stamp) String() string {
	if s.Dated {
		return s.Date().Format(time.RFC3339Nano)
	}
	return fmt.Sprintf("%.15g s", s.At.Seconds())
}

// Span is the range of a file's times.
type Span struct {
	Earliest, Latest Stamp
	// Line is that of the earliest, and 0 while the span is empty.
	Line int
}

// Add takes one more time into account.
func (s *Span) Add(t Stamp, line int) error {
	if s.Line == 0 {
		*s = Span{t, t, line}
	}
	if t.Dated != s.Earliest.Dated {
		return fmt.Errorf("the time is %v here and %v on line %d; write all as dates, or none", t, s.Earliest, s.Line)
	}
	if t.At < s.Earliest.At {
		s.Earliest, s.Line = t, line
	}
	s.Latest.At = max(s.Latest.At, t.At)
	return nil
}

// IsLate reports whether the times are numbers that probably do not count from the start.
func (s Span) IsLate() bool {
	first := s.Earliest.At
	return !s.Earliest.Dated && first >= 3600*engine.Second && s.Latest.At-first < first
}

// WarnIfLate tells of such times, unless time_zero is given.
func (s Span) WarnIfLate(f setting.File, given string) {
	if given == "" && s.IsLate() {
		f.Warn(s.Line, `the earliest time is %v after the start, like a time of day; set time_zero = "first" to count from it, or time_zero = "0" if that is meant; if it is a spreadsheet's count of days, format the column as dates`, s.Earliest)
	}
}

// parseZero also takes a time as scripts write it, such as "8h".
func parseZero(given string) (Stamp, error) {
	if seconds, err := units.DimensionOf(reflect.TypeFor[engine.Time]()).Parse(given); err == nil && units.Recognize(given) != nil {
		return stampOf(seconds, "")
	}
	return ParseStamp(given)
}

// Zero returns what to subtract from the file's times, by the setting time_zero.
// Without that, dates count from the earliest, and numbers as they are.
func (s Span) Zero(given string) (engine.Time, error) {
	var zero Stamp
	switch {
	case given == First, given == "" && s.Earliest.Dated:
		zero = s.Earliest
	case given != "":
		var err error
		if zero, err = parseZero(given); err != nil {
			return 0, fmt.Errorf("time_zero: %w, or %q", err, First)
		}
		if zero.Dated != s.Earliest.Dated && min(zero.At, s.Earliest.At).Seconds() < epochFrom {
			return 0, fmt.Errorf("time_zero is %v, but the earliest time is %v; write both as dates, or neither", zero, s.Earliest)
		}
	}
	if s.Earliest.At < zero.At {
		return 0, fmt.Errorf("time is %v, before the start at %v; set time_zero = %q to count from it", s.Earliest, zero, First)
	}
	if _, err := Seconds((s.Latest.At - zero.At).Seconds()); err != nil {
		return 0, err
	}
	return zero.At, RefuseEpoch(s.Earliest.At - zero.At)
}
