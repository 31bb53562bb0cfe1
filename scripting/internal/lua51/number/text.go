package number

import (
	"errors"
	"math"
	"strconv"
	"strings"
)

const spaces = " \t\n\v\f\r"

// Format is C's %.14g. The sign of a NaN depends on the processor, so it is left out.
func Format(f float64) string {
	switch {
	case math.IsNaN(f):
		return "nan"
	case math.IsInf(f, 1):
		return "inf"
	case math.IsInf(f, -1):
		return "-inf"
	case f != 0 && math.Abs(f) < 1e14 && f == math.Trunc(f):
		return strconv.FormatInt(int64(f), 10)
	}
	return strconv.FormatFloat(f, 'g', 14, 64)
}

// Parse is C's strtod over the whole of s, which may have spaces around it.
func Parse(s string) (float64, bool) {
	s = strings.Trim(s, spaces)
	if strings.Contains(s, "_") { // Go allows these between digits.
		return 0, false
	}
	digits := strings.TrimLeft(s, "+-")
	if len(s)-len(digits) <= 1 && strings.EqualFold(digits, "nan") {
		return math.NaN(), true
	}
	if hasHexPrefix(digits) && !strings.ContainsAny(digits, "pP") {
		s += "p0"
	}
	f, err := strconv.ParseFloat(s, 64)
	return f, err == nil || errors.Is(err, strconv.ErrRange)
}

// ParseBase reads a whole number in a base from 2 to 36.
func ParseBase(s string, base int) (float64, bool) {
	s, negative := strings.CutPrefix(strings.Trim(s, spaces), "-")
	if !negative {
		s = strings.TrimPrefix(s, "+")
	}
	if base == 16 && hasHexPrefix(s) {
		s = s[2:]
	}
	n, err := strconv.ParseUint(s, base, 64)
	if negative {
		return -float64(n), err == nil
	}
	return float64(n), err == nil
}

func hasHexPrefix(s string) bool {
	return strings.HasPrefix(s, "0x") || strings.HasPrefix(s, "0X")
}
