package cli

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}

// suffixes give a metric's unit from its name. The first match counts.
var suffixes = [][2]string{
	{"_bit_m_per_s", "bit·m/s"}, {"_bit_m2_per_s", "bit·m²/s"}, {"_per_s", ""}, {"_per_bit_j", "J/bit"},
	{"_bps", "bit/s"}, {"_s", "s"}, {"_j", "J"}, {"_w", "W"},
}

// format writes a metric to four digits, with a prefix if its name has a unit.
func format(name string, v float64) string {
	if math.IsNaN(v) {
		return "undefined"
	}
	factor, unit := scale(name, v)
	return digits(v/factor, 4) + unit
}

// digits keeps all those that come before the point.
func digits(v float64, n int) string {
	if v == math.Trunc(v) && math.Abs(v) < 1e15 || math.Abs(v) >= 1e4 && math.Abs(v) < 1e15 {
		return strconv.FormatFloat(v, 'f', 0, 64)
	}
	return strconv.FormatFloat(v, 'g', n, 64)
}

// scale returns the multiple of a metric's unit that suits a value: its size, and its
// symbol after a space.
func scale(name string, v float64) (factor float64, unit string) {
	i := slices.IndexFunc(suffixes, func(s [2]string) bool { return strings.HasSuffix(name, s[0]) })
	if i < 0 || suffixes[i][1] == "" {
		return 1, ""
	}
	unit, prefixes, step := suffixes[i][1], []string{"p", "n", "µ", "m", "", "k", "M", "G", "T"}, 4
	for ; math.Abs(v) >= 999.95 && step < len(prefixes)-1 && (unit != "s" || step < 4); step++ {
		v /= 1000
	}
	for ; v != 0 && math.Abs(v) < 0.99995 && step > 0; step-- {
		v *= 1000
	}
	return math.Pow10(3 * (step - 4)), " " + prefixes[step] + unit
}
