// Package span reads ranges of values, such as "10..50:10" and
// "1Mbps..20Mbps:log5". It imports only models/units.
package span

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/airtime/airtime/models/units"
)

// maxValues is the most that a range may hold.
const maxValues = 1_000_000

const number = `([-+]?(?:\d+(?:\.\d+)?|\.\d+)(?:[eE][-+]?\d+)?)\s*([^\s\d.:][^\s.:]*)?`

var (
	spanPattern     = regexp.MustCompile(`^\s*` + number + `\s*\.\.\s*` + number + `\s*(?::\s*(.*?)\s*)?$`)
	quantityPattern = regexp.MustCompile(`^` + number + `$`)
	countPattern    = regexp.MustCompile(`^(lin|log)(\d+)$`)
)

// Span is a range, measured in the unit of its first end.
type Span struct {
	from, to   float64
	unit, rule string
}

// Parse returns nil for text that is no range.
func Parse(text string) (*Span, error) {
	m := spanPattern.FindStringSubmatch(text)
	if m == nil {
		return nil, nil
	}
	s := &Span{unit: cmp.Or(m[2], m[4]), rule: m[5]}
	if s.unit != "" && units.Recognize("1"+s.unit) == nil {
		return nil, fmt.Errorf("%s is not a unit", s.unit)
	}
	var err error
	if s.from, err = s.measure(m[1], m[2]); err == nil {
		s.to, err = s.measure(m[3], m[4])
	}
	return s, err
}

// measure converts to the span's unit, which a bare number is taken to have.
func (s *Span) measure(digits, unit string) (float64, error) {
	x, err := strconv.ParseFloat(digits, 64)
	switch {
	case err != nil:
		return 0, fmt.Errorf("%s is too large", digits)
	case unit == "" || unit == s.unit:
		return x, nil
	case s.unit == "" || isDecibel(unit) || isDecibel(s.unit):
		return 0, fmt.Errorf("write %s%s in the unit of the range's start", digits, unit)
	}
	dimension := units.Recognize("1" + s.unit)
	one, _ := dimension.Parse("1" + s.unit)
	x, err = dimension.Parse(digits + unit)
	return x / one, err
}

func isDecibel(unit string) bool { return strings.HasPrefix(unit, "dB") }

// Values lists the range by its rule: a step, which is 1 if left out; "x" and a
// factor; or "lin" or "log" and a count.
func (s *Span) Values() ([]string, error) {
	if m := countPattern.FindStringSubmatch(s.rule); m != nil {
		n, _ := strconv.ParseFloat(m[2], 64)
		if n < 2 {
			return nil, errors.New("a range needs at least 2 values")
		}
		if m[1] == "lin" {
			return s.list(n-1, 12, func(i float64) float64 { return s.linear(i / (n - 1)) })
		}
		if err := s.checkLogarithmic(); err != nil {
			return nil, err
		}
		return s.list(n-1, 6, func(i float64) float64 { return s.logarithmic(i / (n - 1)) })
	}
	if digits, ok := strings.CutPrefix(s.rule, "x"); ok {
		factor, err := strconv.ParseFloat(digits, 64)
		if err != nil || !(factor > 0) || factor == 1 || math.IsInf(factor, 0) {
			return nil, fmt.Errorf("%q is not a factor, such as x2", s.rule)
		}
		if err := s.checkLogarithmic(); err != nil {
			return nil, err
		}
		return s.list(math.Log(s.to/s.from)/math.Log(factor), 12, func(i float64) float64 { return s.from * math.Pow(factor, i) })
	}
	step, err := s.step()
	if err != nil {
		return nil, err
	}
	if steps := (s.to - s.from) / step; s.rule == "" && math.Abs(steps-math.Round(steps)) > 1e-9 {
		return nil, errors.New("steps of 1 do not reach its end; give a step or a count, as in 0.1..0.9:0.2 or 0.1..0.9:lin5")
	}
	return s.list((s.to-s.from)/step, 12, func(i float64) float64 { return s.snap(s.from + i*step) })
}

func (s *Span) step() (float64, error) {
	m := quantityPattern.FindStringSubmatch(cmp.Or(s.rule, "1"))
	if m == nil {
		return 0, fmt.Errorf("%q is not a step, a factor such as x2, or a count such as lin5 or log5", s.rule)
	}
	if m[2] == "dB" && isDecibel(s.unit) {
		m[2] = ""
	}
	step, err := s.measure(m[1], m[2])
	if err == nil && step == 0 {
		err = errors.New("the step cannot be 0")
	}
	if s.to < s.from {
		step = -math.Abs(step)
	}
	return step, err
}

func (s *Span) list(steps float64, digits int, value func(i float64) float64) ([]string, error) {
	// Rounding must not lose the last value of 0.1..0.3:0.1.
	steps = math.Floor(steps + 1e-9)
	switch {
	case steps < 0:
		return nil, errors.New("its steps lead away from its end")
	case !(steps < maxValues):
		return nil, fmt.Errorf("a range can have at most %d values", maxValues)
	}
	values := make([]string, int(steps)+1)
	for i := range values {
		values[i] = s.format(value(float64(i)), digits)
	}
	return values, nil
}

// Quantile returns the function that maps [0, 1) onto the range. Its rule must be
// none, "log", or "int" for whole numbers.
func (s *Span) Quantile() (func(u float64) string, error) {
	switch s.rule {
	case "":
		return func(u float64) string { return s.format(s.linear(u), 9) }, nil
	case "log":
		return func(u float64) string { return s.format(s.logarithmic(u), 9) }, s.checkLogarithmic()
	case "int":
		low, high := math.Ceil(min(s.from, s.to)), math.Floor(max(s.from, s.to))
		if low > high {
			return nil, errors.New("it holds no whole number")
		}
		return func(u float64) string { return s.format(low+math.Floor(u*(high-low+1)), 15) }, nil
	}
	return nil, fmt.Errorf("a range to sample from ends in :log, :int or nothing, and not :%s", s.rule)
}

func (s *Span) linear(u float64) float64      { return s.snap(s.from + u*(s.to-s.from)) }
func (s *Span) logarithmic(u float64) float64 { return s.from * math.Pow(s.to/s.from, u) }

// snap makes 0 of what rounding left of it.
func (s *Span) snap(x float64) float64 {
	if math.Abs(x) < 1e-13*math.Abs(s.from) {
		return 0
	}
	return x
}

func (s *Span) checkLogarithmic() error {
	if isDecibel(s.unit) {
		return errors.New("decibels are logarithmic already; give a step")
	}
	if s.from <= 0 || s.to <= 0 {
		return errors.New("both ends of a logarithmic range must be above 0")
	}
	return nil
}

// format rounds, so that a value is the one that a person would type, and is the
// same on every processor.
func (s *Span) format(x float64, digits int) string {
	if x != math.Trunc(x) || digits < 12 {
		x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', digits, 64), 64)
	}
	return strconv.FormatFloat(x, 'f', -1, 64) + s.unit
}
