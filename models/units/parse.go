package units

import (
	"fmt"
	"math"
	"reflect"
	"regexp"
	"strconv"
	"strings"

	"github.com/airtime/airtime/engine"
)

// Dimension is a kind of quantity and the units in which it can be written.
type Dimension struct {
	// Name is what messages call the quantity, such as "power".
	Name string
	// Suffix names the unit of Tabulate's result, such as "dbm".
	Suffix string

	goType   reflect.Type
	example  string
	needUnit bool
	units    []unit
}

// A unit is worth factor × 10^exponent of the base unit. The exponent is kept
// apart so that "0.3ms" is rounded once, like the literal 0.3e-3.
type unit struct {
	symbol   string
	exponent int
	factor   float64
	decibel  bool
}

func scaled(symbol string, exponent int) unit  { return unit{symbol, exponent, 1, false} }
func times(symbol string, factor float64) unit { return unit{symbol, 0, factor, false} }

var dimensions = []*Dimension{
	{"time", "s", reflect.TypeFor[engine.Time](), "10ms", false, []unit{
		scaled("ns", -9), scaled("us", -6), scaled("ms", -3), scaled("s", 0), times("min", 60), times("h", 3600), times("d", 86400)}},
	{"power", "dbm", reflect.TypeFor[Power](), `20dBm" or "100mW`, true, []unit{
		{"dBm", 0, 30, true}, {"dBW", 0, 0, true}, scaled("pW", -12), scaled("nW", -9), scaled("uW", -6), scaled("mW", -3), scaled("W", 0)}},
	{"ratio", "db", reflect.TypeFor[Ratio](), "40dB", true, []unit{{"dB", 0, 0, true}}},
	{"rate", "bps", reflect.TypeFor[Rate](), "6Mbps", false, []unit{
		scaled("bps", 0), scaled("kbps", 3), scaled("Mbps", 6), scaled("Gbps", 9)}},
	{"size", "bytes", reflect.TypeFor[Size](), "1500B", false, []unit{
		times("bit", 0.125), scaled("B", 0), scaled("kB", 3), times("KiB", 1<<10), scaled("MB", 6), times("MiB", 1<<20), scaled("GB", 9), times("GiB", 1<<30)}},
	{"length", "m", reflect.TypeFor[Length](), "20m", false, []unit{scaled("mm", -3), scaled("cm", -2), scaled("m", 0), scaled("km", 3)}},
	{"speed", "m_per_s", reflect.TypeFor[Speed](), "2m/s", false, []unit{scaled("m/s", 0), times("km/h", 1/3.6)}},
	{"angle", "rad", reflect.TypeFor[Angle](), "90deg", true, []unit{times("deg", math.Pi/180), scaled("rad", 0)}},
	{"frequency", "hz", reflect.TypeFor[Frequency](), "2.4GHz", false, []unit{
		scaled("Hz", 0), scaled("kHz", 3), scaled("MHz", 6), scaled("GHz", 9)}},
	{"energy", "j", reflect.TypeFor[Energy](), "10J", false, []unit{
		scaled("nJ", -9), scaled("uJ", -6), scaled("mJ", -3), scaled("J", 0), scaled("kJ", 3), times("mWh", 3.6), times("Wh", 3600)}},
}

// respell maps other usual spellings to the symbols above. Letter case is never
// guessed: "MBps" is not "Mbps", nor "MW" "mW".
var respell = strings.NewReplacer("µ", "u", "μ", "u", "−", "-", "°", "deg",
	"Kbit/s", "kbps", "Kbps", "kbps", "bit/s", "bps", "b/s", "bps", "bytes", "B", "byte", "B", "bits", "bit")

var quantity = regexp.MustCompile(`^\s*([-+]?(?:\d+\.?\d*|\.\d+))(?:[eE]([-+]?\d{1,3}))?\s*(\S*)\s*$`)

// DimensionOf returns the dimension of one of this package's types or of
// engine.Time, and nil for any other type.
func DimensionOf(t reflect.Type) *Dimension {
	for _, d := range dimensions {
		if d.goType == t {
			return d
		}
	}
	return nil
}

// Recognize returns the dimension of text such as "200kbps", or nil if it is
// not a number followed by a known unit.
func Recognize(text string) *Dimension {
	if m := quantity.FindStringSubmatch(respell.Replace(text)); m != nil {
		for _, d := range dimensions {
			if d.unit(m[3]) != nil {
				return d
			}
		}
	}
	return nil
}

func (d *Dimension) unit(symbol string) *unit {
	for i := range d.units {
		if d.units[i].symbol == symbol {
			return &d.units[i]
		}
	}
	return nil
}

// Parse reads a quantity into the base unit: seconds, watts, a plain factor,
// bit/s, bytes, metres, m/s, radians, hertz or joules.
func (d *Dimension) Parse(text string) (float64, error) {
	m := quantity.FindStringSubmatch(respell.Replace(text))
	if m == nil {
		return 0, fmt.Errorf(`%q is not a valid %s; write it like "%s"`, text, d.Name, d.example)
	}
	u := d.unit(m[3])
	if u == nil && m[3] != "" {
		return 0, d.wrongUnit(text, m[3])
	}
	exponent, _ := strconv.Atoi(m[2]) // an absent exponent is 0
	if u != nil {
		exponent += u.exponent
	}
	v, err := strconv.ParseFloat(m[1]+"e"+strconv.Itoa(exponent), 64)
	switch {
	case err != nil:
		return 0, fmt.Errorf("%q is too large", text)
	case u == nil:
		return d.Bare(v)
	case u.decibel:
		return math.Pow(10, (v-u.factor)/10), nil
	}
	return v * u.factor, nil
}

// Bare accepts a number without a unit as being in the base unit, except for
// powers, ratios and angles, where people mean different things by it.
func (d *Dimension) Bare(v float64) (float64, error) {
	if d.needUnit {
		return 0, fmt.Errorf(`%g needs a unit; write it like "%s"`, v, d.example)
	}
	return v, nil
}

func (d *Dimension) wrongUnit(text, symbol string) error {
	var symbols []string
	hint := ""
	for _, u := range d.units {
		symbols = append(symbols, u.symbol)
		if strings.EqualFold(u.symbol, symbol) {
			hint = fmt.Sprintf(" (did you mean %s?)", u.symbol)
		}
	}
	if other := Recognize(text); other != nil {
		hint = fmt.Sprintf(" (it is a unit of %s)", other.Name)
	}
	return fmt.Errorf("%q: %s is not a unit of %s%s; use %s", text, symbol, d.Name, hint, strings.Join(symbols, ", "))
}

// Tabulate converts from the base unit to the one that Suffix names, which
// differs for powers and ratios: tables hold those in decibels.
func (d *Dimension) Tabulate(v float64) float64 {
	if u := d.units[0]; u.decibel {
		return math.Round((10*math.Log10(v)+u.factor)*1e9) / 1e9
	}
	return v
}
