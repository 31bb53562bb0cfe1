package input

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// Delimiters that are not just their character.
const (
	undecided = 0
	blanks    = ' '  // any run of spaces and tabs
	oneColumn = '\n' // nothing divides a line
)

// scanner cuts text into rows. A copy reads on independently.
type scanner struct {
	rest      string
	line      int // of the start of rest
	delimiter byte
}

type comment struct {
	line int
	text string // with its mark
}

// newScanner starts after Excel's "sep=;" line, if there is one, and takes the
// delimiter from it.
func newScanner(text string) scanner {
	first, rest, _ := strings.Cut(text, "\n")
	first = strings.ToLower(strings.TrimLeft(first, "\"\ufeff "))
	if sep, ok := strings.CutPrefix(first, "sep="); ok && sep != "" && strings.Trim(sep[1:], "\" \t"+sep[:1]) == "" {
		if c := sep[0]; c == '\t' || c >= ' ' && c <= '~' && c != '"' {
			return scanner{rest, 2, c}
		}
	}
	return scanner{rest: text, line: 1}
}

// isPadding includes the byte-order marks left inside joined files, and the ^Z
// with which DOS ends one.
func isPadding(r rune) bool {
	return unicode.IsSpace(r) || r == '\ufeff' || r == '\u200b' || r == '\x1a'
}

func trim(s string) string { return strings.TrimFunc(s, isPadding) }

// scan reads rows to the end or, with an error, until it has too many cells.
func (s scanner) scan(limit int) (rows []Row, comments []comment, err error) {
	var cells []Cell
	for left := limit; s.rest != ""; {
		start := s.line
		line, after, _ := strings.Cut(s.rest, "\n")
		line = trim(line)
		if line == "" || s.isComment(line, len(rows) == 0) {
			if line != "" {
				comments = append(comments, comment{start, line})
				left--
			}
			s.rest, s.line = after, s.line+1
		} else {
			if cells, err = s.row(cells[:0], left); err != nil {
				return rows, comments, err
			}
			left -= len(cells)
			if left >= 0 && len(cells) > 0 {
				rows = append(rows, Row{start, slices.Clone(cells)})
			}
		}
		if left < 0 {
			return rows, comments, lineError(start, "the table has more than the limit of %d cells", limit)
		}
	}
	return rows, comments, nil
}

func (s *scanner) isComment(line string, atTop bool) bool {
	// In "#,x,y" the mark is the name of a column of row numbers.
	if atTop && s.delimiter != blanks && len(line) > 2 && line[0] == '#' && line[1] == s.delimiter && line[2] != s.delimiter {
		return false
	}
	return line[0] == '#' || line[0] == '%' || strings.HasPrefix(line, "//") || strings.HasPrefix(line, "```")
}

// row reads one row, less its trailing empty cells. It stops early once it has
// more cells than the limit.
func (s *scanner) row(cells []Cell, limit int) ([]Cell, error) {
	for more := true; more; {
		if len(cells) > limit {
			return cells, nil
		}
		text, err := s.cell()
		if err != nil {
			return nil, err
		}
		if n := len(cells); s.delimiter == blanks && n > 0 && isUnit(text) && !cells[n-1].IsNumber && !strings.ContainsAny(cells[n-1].Text, ")]") {
			cells[n-1].Text += " " + text
		} else {
			cells = append(cells, newCell(text))
		}
		more = s.rest != "" && s.rest[0] != '\n'
		s.rest = s.rest[min(1, len(s.rest)):]
	}
	s.line++
	for len(cells) > 0 && cells[len(cells)-1].Text == "" {
		cells = cells[:len(cells)-1]
	}
	return cells, nil
}

// isUnit recognises the second half of "x (m)" where spaces divide the cells.
func isUnit(text string) bool {
	n := len(text) - 1
	return n > 1 && (text[0] == '(' && text[n] == ')' || text[0] == '[' && text[n] == ']')
}

// cell reads up to the next delimiter or the end of the line.
func (s *scanner) cell() (string, error) {
	s.rest = strings.TrimLeftFunc(s.rest, func(r rune) bool {
		return r != '\n' && isPadding(r) && (s.delimiter == blanks || r != rune(s.delimiter))
	})
	if strings.HasPrefix(s.rest, `"`) {
		end := closingQuote(s.rest)
		if end < 0 {
			return "", lineError(s.line, `a " opens a value and none closes it`)
		}
		if text, ok := s.backslashed(end); ok {
			return text, nil
		}
		text, after := s.rest[1:end], s.rest[end+1:]
		n, breaks := s.cellEnd(after), strings.Count(text, "\n")
		if trim(after[:n]) == "" {
			s.rest, s.line = after[n:], s.line+breaks
			return trim(strings.ReplaceAll(text, `""`, `"`)), nil
		}
		if breaks > 0 {
			return "", lineError(s.line, `a " opens a value and none closes it before line %d`, s.line+breaks)
		}
		// The quotes are part of the text, as in: "North" field.
	}
	n := s.cellEnd(s.rest)
	text := s.rest[:n]
	s.rest = s.rest[n:]
	return trim(text), nil
}

// backslashed reads a value whose quotes are written \", as in Wireshark's column
// Info. End is where the value would close otherwise.
func (s *scanner) backslashed(end int) (string, bool) {
	closes := func(after string) bool { return trim(after[:s.cellEnd(after)]) == "" }
	if !strings.Contains(s.rest[:end+1], `\"`) || closes(s.rest[end+1:]) && !strings.HasPrefix(s.rest[end+1:], ", ") {
		return "", false
	}
	line, _, _ := strings.Cut(s.rest, "\n")
	quoted := backslashQuoted.FindString(line)
	if quoted == "" || !closes(s.rest[len(quoted):]) {
		return "", false
	}
	s.rest = s.rest[len(quoted):]
	s.rest = s.rest[s.cellEnd(s.rest):]
	return trim(strings.ReplaceAll(quoted[1:len(quoted)-1], `\"`, `"`)), true
}

var backslashQuoted = regexp.MustCompile(`^"(?:[^"\\]|\\.)*"`)

func (s *scanner) cellEnd(text string) int {
	for i := range len(text) {
		if c := text[i]; c == '\n' || c == s.delimiter || c == '\t' && s.delimiter == blanks {
			return i
		}
	}
	return len(text)
}

// closingQuote finds the partner of the quote that starts text, or returns -1.
// A doubled quote stands for itself (RFC 4180).
func closingQuote(text string) int {
	for i := 1; i < len(text); i++ {
		if text[i] == '"' {
			if !strings.HasPrefix(text[i+1:], `"`) {
				return i
			}
			i++
		}
	}
	return -1
}
