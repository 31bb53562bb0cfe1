package pattern

import "strings"

const (
	maxCaptures = 32
	maxDepth    = 10_000
	pollEvery   = 1 << 12
	unfinished  = -1
	noMatch     = -1
)

// Capture is a part of the subject, or a position in it.
type Capture struct {
	Start, End int
	IsPosition bool
}

// Matcher searches one subject for one pattern, by backtracking.
type Matcher struct {
	Subject, Pattern string
	// Fail reports a malformed pattern, and must not return.
	Fail func(message string)
	// Poll is called now and then, and may panic to end a search that takes long.
	Poll func()
	// Start and End are the offsets of the last match.
	Start, End int

	captures []Capture
	steps    int
}

// CutAnchor removes a leading ^ from the pattern, and reports whether it had one.
func (m *Matcher) CutAnchor() (anchored bool) {
	m.Pattern, anchored = strings.CutPrefix(m.Pattern, "^")
	return anchored
}

// Find looks for the first match at offset from or, unless anchored, after it.
func (m *Matcher) Find(from int, anchored bool) bool {
	for start := from; start <= len(m.Subject); start++ {
		m.captures = m.captures[:0]
		if end := m.match(start, m.Pattern, 0); end != noMatch {
			m.Start, m.End = start, end
			return true
		}
		if anchored {
			break
		}
	}
	return false
}

// Captures counts the captures of the last match.
func (m *Matcher) Captures() int { return len(m.captures) }

// Capture returns capture i, from 0. If there are none, capture 0 is the whole match.
func (m *Matcher) Capture(i int) Capture {
	switch {
	case i == 0 && len(m.captures) == 0:
		return Capture{Start: m.Start, End: m.End}
	case i >= len(m.captures):
		m.Fail("invalid capture index")
	case m.captures[i].End == unfinished:
		m.Fail("unfinished capture")
	}
	return m.captures[i]
}

// match returns where p ends if it matches at offset at.
func (m *Matcher) match(at int, p string, depth int) int {
	m.steps++
	if m.steps%pollEvery == 0 {
		m.Poll()
	}
	if depth > maxDepth {
		m.Fail("pattern too complex")
	}
	for p != "" && at != noMatch {
		switch {
		case p[0] == '(':
			return m.openCapture(at, p[1:], depth+1)
		case p[0] == ')':
			return m.closeCapture(at, p[1:], depth+1)
		case p == "$":
			if at != len(m.Subject) {
				return noMatch
			}
			return at
		case strings.HasPrefix(p, "%b"):
			if len(p) < 4 {
				m.Fail("unbalanced pattern")
			}
			at, p = m.balanced(at, p[2], p[3]), p[4:]
		case strings.HasPrefix(p, "%f"):
			at, p = m.frontier(at, p[2:])
		case len(p) > 1 && p[0] == '%' && p[1] >= '0' && p[1] <= '9':
			at, p = m.backReference(at, int(p[1])-'1'), p[2:]
		default:
			n := m.classLength(p)
			if n < len(p) && strings.IndexByte("?*+-", p[n]) >= 0 {
				return m.repetition(at, p[:n], p[n], p[n+1:], depth+1)
			}
			if !m.has(at, p[:n]) {
				return noMatch
			}
			at, p = at+1, p[n:]
		}
	}
	return at
}

func (m *Matcher) has(at int, class string) bool {
	return at < len(m.Subject) && inClass(class, m.Subject[at])
}

func (m *Matcher) repetition(at int, class string, kind byte, rest string, depth int) int {
	if kind == '-' {
		for ; ; at++ {
			if end := m.match(at, rest, depth); end != noMatch || !m.has(at, class) {
				return end
			}
		}
	}
	longest := at
	for m.has(longest, class) && (kind != '?' || longest == at) {
		longest++
	}
	if kind == '+' {
		at++
	}
	for ; longest >= at; longest-- {
		if end := m.match(longest, rest, depth); end != noMatch {
			return end
		}
	}
	return noMatch
}

func (m *Matcher) openCapture(at int, rest string, depth int) int {
	count := len(m.captures)
	if count == maxCaptures {
		m.Fail("too many captures")
	}
	c := Capture{Start: at, End: unfinished}
	rest, c.IsPosition = strings.CutPrefix(rest, ")")
	if c.IsPosition {
		c.End = at
	}
	m.captures = append(m.captures, c)
	end := m.match(at, rest, depth)
	if end == noMatch {
		m.captures = m.captures[:count]
	}
	return end
}

func (m *Matcher) closeCapture(at int, rest string, depth int) int {
	i := len(m.captures) - 1
	for i >= 0 && m.captures[i].End != unfinished {
		i--
	}
	if i < 0 {
		m.Fail("invalid pattern capture")
	}
	m.captures[i].End = at
	end := m.match(at, rest, depth)
	if end == noMatch {
		m.captures[i].End = unfinished
	}
	return end
}

func (m *Matcher) balanced(at int, opener, closer byte) int {
	if at == len(m.Subject) || m.Subject[at] != opener {
		return noMatch
	}
	for i, open := at+1, 1; i < len(m.Subject); i++ {
		switch m.Subject[i] {
		case closer:
			open--
			if open == 0 {
				return i + 1
			}
		case opener:
			open++
		}
	}
	return noMatch
}

// frontier matches where the set begins to hold. Zero bytes surround the subject.
func (m *Matcher) frontier(at int, p string) (int, string) {
	if !strings.HasPrefix(p, "[") {
		m.Fail("missing '[' after '%f' in pattern")
	}
	var before, after byte
	if at > 0 {
		before = m.Subject[at-1]
	}
	if at < len(m.Subject) {
		after = m.Subject[at]
	}
	n := m.classLength(p)
	if inClass(p[:n], before) || !inClass(p[:n], after) {
		return noMatch, ""
	}
	return at, p[n:]
}

// backReference matches the text of capture i again.
func (m *Matcher) backReference(at, i int) int {
	if i < 0 || i >= len(m.captures) || m.captures[i].End == unfinished {
		m.Fail("invalid capture index")
	}
	c := m.captures[i]
	if c.IsPosition || !strings.HasPrefix(m.Subject[at:], m.Subject[c.Start:c.End]) {
		return noMatch
	}
	return at + c.End - c.Start
}
