package lua51

import (
	"math"
	"strconv"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/airtime/airtime/scripting/internal/lua51/number"
	"github.com/airtime/airtime/scripting/internal/lua51/vm"
)

// directive is one conversion of C's printf. Go's differs in its defaults, in
// counting characters and not bytes, and in how it writes infinity.
type directive struct {
	flags     string
	width     int
	precision int // Negative if not given.
	verb      byte
}

func (s *State) format(ls *lua.LState) int {
	rest := s.checkText(ls, 1)
	var out strings.Builder
	for argument := 1; ; {
		plain, after, found := strings.Cut(rest, "%")
		out.WriteString(plain)
		if !found {
			return push(ls, lua.LString(out.String()))
		}
		rest, found = strings.CutPrefix(after, "%")
		if found {
			out.WriteByte('%')
			continue
		}
		argument++
		if argument > ls.GetTop() {
			s.badArgument(argument, "no value")
		}
		var d directive
		d, rest = parseDirective(ls, after)
		text := s.convert(ls, d, argument)
		vm.CheckSize(ls, float64(out.Len()+len(text)))
		out.WriteString(text)
	}
}

func parseDirective(ls *lua.LState, text string) (directive, string) {
	rest := strings.TrimLeft(text, "-+ #0")
	d := directive{flags: text[:len(text)-len(rest)], precision: -1}
	digits := func() int {
		n := len(rest) - len(strings.TrimLeft(rest, "0123456789"))
		if n > 2 {
			ls.RaiseError("invalid format (width or precision too long)")
		}
		value, _ := strconv.Atoi(rest[:n]) // No digits mean 0.
		rest = rest[n:]
		return value
	}
	d.width = digits()
	if strings.HasPrefix(rest, ".") {
		rest = rest[1:]
		d.precision = digits()
	}
	if rest == "" {
		ls.RaiseError("%s", "invalid option '%' to 'format'")
	}
	d.verb = rest[0]
	return d, rest[1:]
}

var quoter = strings.NewReplacer(`"`, `\"`, `\`, `\\`, "\n", "\\\n", "\r", `\r`, "\x00", `\000`)

func (s *State) convert(ls *lua.LState, d directive, argument int) string {
	switch d.verb {
	case 'c':
		return d.pad("", string([]byte{byte(s.checkInt(ls, argument))}), false)
	case 'd', 'i', 'o', 'u', 'x', 'X':
		f := s.checkNumber(ls, argument)
		if signed := d.verb == 'd' || d.verb == 'i'; math.IsNaN(f) || f < -(1<<63) || f >= 1<<64 || signed && f >= 1<<63 {
			s.badArgument(argument, number.Format(f)+" has no integer representation")
		}
		return d.integer(math.Trunc(f))
	case 'e', 'E', 'f', 'g', 'G':
		return d.float(s.checkNumber(ls, argument))
	case 'q':
		return `"` + quoter.Replace(s.checkText(ls, argument)) + `"`
	case 's':
		text := s.checkText(ls, argument)
		if d.precision >= 0 {
			text = text[:min(d.precision, len(text))]
		}
		return d.pad("", text, false)
	}
	ls.RaiseError("invalid option '%%%c' to 'format'", d.verb)
	return ""
}

func (d directive) has(flag string) bool { return strings.Contains(d.flags, flag) }

func (d directive) sign(negative bool) string {
	switch {
	case negative:
		return "-"
	case d.has("+"):
		return "+"
	case d.has(" "):
		return " "
	}
	return ""
}

func (d directive) pad(prefix, body string, zerosAllowed bool) string {
	if d.verb == 'X' || d.verb == 'E' || d.verb == 'G' {
		prefix, body = strings.ToUpper(prefix), strings.ToUpper(body)
	}
	room := max(d.width-len(prefix)-len(body), 0)
	switch {
	case d.has("-"):
		return prefix + body + strings.Repeat(" ", room)
	case d.has("0") && zerosAllowed:
		return prefix + strings.Repeat("0", room) + body
	}
	return strings.Repeat(" ", room) + prefix + body
}

func (d directive) integer(f float64) string {
	magnitude, prefix, base := uint64(math.Abs(f)), "", 10
	if d.verb == 'd' || d.verb == 'i' {
		prefix = d.sign(f < 0)
	} else if f < 0 {
		magnitude = -magnitude
	}
	switch d.verb {
	case 'o':
		base = 8
	case 'x', 'X':
		base = 16
		if d.has("#") && magnitude != 0 {
			prefix = "0x"
		}
	}
	body := strconv.FormatUint(magnitude, base)
	if d.precision == 0 && magnitude == 0 {
		body = ""
	}
	body = strings.Repeat("0", max(d.precision-len(body), 0)) + body
	if d.verb == 'o' && d.has("#") && !strings.HasPrefix(body, "0") {
		body = "0" + body
	}
	return d.pad(prefix, body, d.precision < 0)
}

func (d directive) float(f float64) string {
	sign := d.sign(math.Signbit(f) && !math.IsNaN(f))
	f = math.Abs(f)
	if math.IsNaN(f) || math.IsInf(f, 0) {
		return d.pad(sign, number.Format(f), false)
	}
	style, precision := d.verb|0x20, d.precision
	if precision < 0 {
		precision = 6
	}
	general := style == 'g'
	if general {
		style, precision = 'e', max(precision, 1)-1
		_, power, _ := strings.Cut(strconv.FormatFloat(f, 'e', precision, 64), "e")
		if exponent, _ := strconv.Atoi(power); exponent >= -4 && exponent <= precision {
			style, precision = 'f', precision-exponent
		}
	}
	body, power, scientific := strings.Cut(strconv.FormatFloat(f, style, precision, 64), "e")
	if d.has("#") && precision == 0 {
		body += "."
	} else if general && !d.has("#") && precision > 0 {
		body = strings.TrimSuffix(strings.TrimRight(body, "0"), ".")
	}
	if scientific {
		body += "e" + power
	}
	return d.pad(sign, body, true)
}
