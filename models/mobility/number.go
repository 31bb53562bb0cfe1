package mobility

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// parseNumber reads a number as programs write it.
func parseNumber(what, text string, low, high float64) (float64, error) {
	v, err := strconv.ParseFloat(text, 64)
	switch {
	case err != nil && strings.Contains(text, ","):
		return 0, fmt.Errorf("%s is %.40q; write numbers with a decimal point and no comma", what, text)
	case err != nil, math.IsNaN(v), strings.ContainsAny(text, "_xX"):
		return 0, fmt.Errorf("%s is %.40q, which is not a number", what, text)
	case v < 0 && low == 0:
		return 0, fmt.Errorf("%s is %g; it cannot be negative", what, v)
	case v < low || v > high:
		return 0, fmt.Errorf("%s is %g; allowed: %g to %g", what, v, low, high)
	}
	return v, nil
}
