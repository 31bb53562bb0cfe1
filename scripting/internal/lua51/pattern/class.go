package pattern

// classLength measures the single-character class at the start of p.
func (m *Matcher) classLength(p string) int {
	switch p[0] {
	case '%':
		if len(p) == 1 {
			m.Fail("malformed pattern (ends with '%')")
		}
		return 2
	case '[':
		first := 1
		if len(p) > 1 && p[1] == '^' {
			first++
		}
		for i := first; i < len(p); i++ {
			if p[i] == '%' {
				i++
			} else if p[i] == ']' && i > first {
				return i + 1
			}
		}
		m.Fail("malformed pattern (missing ']')")
	}
	return 1
}

func inClass(class string, c byte) bool {
	switch class[0] {
	case '.':
		return true
	case '%':
		return inNamedClass(class[1], c)
	case '[':
		if class[1] == '^' {
			return !inSet(class[2:len(class)-1], c)
		}
		return inSet(class[1:len(class)-1], c)
	}
	return class[0] == c
}

func inSet(set string, c byte) bool {
	for set != "" {
		found, n := set[0] == c, 1
		if set[0] == '%' && len(set) > 1 {
			found, n = inNamedClass(set[1], c), 2
		} else if len(set) > 2 && set[1] == '-' {
			found, n = set[0] <= c && c <= set[2], 3
		}
		if found {
			return true
		}
		set = set[n:]
	}
	return false
}

// inNamedClass follows the C locale. A capital name is the complement.
func inNamedClass(name, c byte) bool {
	const lowerCase = 0x20
	letter, digit := c|lowerCase >= 'a' && c|lowerCase <= 'z', c >= '0' && c <= '9'
	var in bool
	switch name | lowerCase {
	case 'a':
		in = letter
	case 'c':
		in = c < ' ' || c == 0x7f
	case 'd':
		in = digit
	case 'l':
		in = c >= 'a' && c <= 'z'
	case 'p':
		in = c > ' ' && c < 0x7f && !letter && !digit
	case 's':
		in = c == ' ' || c >= '\t' && c <= '\r'
	case 'u':
		in = c >= 'A' && c <= 'Z'
	case 'w':
		in = letter || digit
	case 'x':
		in = digit || c|lowerCase >= 'a' && c|lowerCase <= 'f'
	case 'z':
		in = c == 0
	default:
		return name == c
	}
	return in == (name&lowerCase != 0)
}
