package compile

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/yuin/gopher-lua/parse"

	"github.com/airtime/airtime/scripting/internal/lua51/number"
)

// gotoName stands for "goto", which is a name in Lua 5.1 and a keyword in gopher-lua.
const gotoName = "goto__as_a_name__"

const maxNesting = 200

const (
	noBits = "use arithmetic, such as math.floor(a / 2^n) % 2 for bit n"
	noGoto = "use break, return or an if"
)

// foreign lists operators of other languages, each before any that it starts with.
var foreign = []struct{ token, advice string }{
	{"//", "write math.floor(a / b), or -- for a comment"},
	{"/*", "write --[[ and ]] around a comment"},
	{"**", "write a ^ b"},
	{"!=", "write ~="},
	{"!", "write not"},
	{"&&", "write and"},
	{"||", "write or"},
	{"++", "write a = a + 1"},
	{"+=", "write a = a + b"},
	{"-=", "write a = a - b"},
	{"*=", "write a = a * b"},
	{"/=", "write a = a / b"},
	{"%=", "write a = a % b"},
	{"^=", "write a = a ^ b"},
	{"..=", "write a = a .. b"},
	{"<<", "write a * 2^n"},
	{">>", "write math.floor(a / 2^n)"},
	{"&", noBits},
	{"|", noBits},
	{"~", "write ~= for not equal; for bits, " + noBits},
	{"::", noGoto},
}

var closers = map[string]string{
	"function": "end", "if": "end", "do": "end", "repeat": "until", "(": ")", "{": "}", "[": "]",
}

type opener struct {
	token string
	line  int
}

// scanner refuses what gopher-lua's lexer would misread or explain badly, and
// copies the rest, line for line, in a spelling that it reads correctly.
type scanner struct {
	rest     string
	line     int
	lastLine int // Of the last token.
	clean    strings.Builder
	open     []opener
	mismatch *Error // The first closer that did not match its opener.
}

func scan(source string) *scanner {
	source = strings.NewReplacer("\r\n", "\n", "\n\r", "\n", "\r", "\n").Replace(source)
	if strings.HasPrefix(source, "#") {
		source = source[lineLength(source):]
	}
	s := &scanner{rest: source, line: 1}
	for s.rest != "" {
		switch c := s.rest[0]; {
		case c == '\n':
			s.keep(1)
		case strings.IndexByte(" \t\v\f", c) >= 0:
			s.replace(1, " ")
		case strings.HasPrefix(s.rest, "--"):
			s.comment()
		default:
			s.token(c)
			s.lastLine = s.line
		}
	}
	return s
}

func lineLength(s string) int {
	line, _, _ := strings.Cut(s, "\n")
	return len(line)
}

func (s *scanner) keep(n int) { s.replace(n, s.rest[:n]) }

func (s *scanner) replace(n int, text string) {
	s.clean.WriteString(text)
	s.line += strings.Count(s.rest[:n], "\n")
	s.rest = s.rest[n:]
}

func (s *scanner) refuse(token, advice string) {
	fail(s.line, "this is Lua 5.1, which has no '%s': %s", token, advice)
}

func isDigit(c byte) bool { return c >= '0' && c <= '9' }

func isLetter(c byte) bool { return c == '_' || c|0x20 >= 'a' && c|0x20 <= 'z' }

// word is the run of letters and digits at the start of s.
func word(s string) string {
	n := 0
	for n < len(s) && (isLetter(s[n]) || isDigit(s[n])) {
		n++
	}
	return s[:n]
}

func (s *scanner) token(c byte) {
	switch {
	case isLetter(c):
		s.name()
	case isDigit(c) || c == '.' && len(s.rest) > 1 && isDigit(s.rest[1]):
		s.number()
	case c == '"' || c == '\'':
		s.quoted(c)
	default:
		if n := s.longBracket(s.rest, "string"); n > 0 {
			s.keep(n)
		} else {
			s.symbol(c)
		}
	}
}

func (s *scanner) comment() {
	n := 2 + s.longBracket(s.rest[2:], "comment")
	if n == 2 {
		n = lineLength(s.rest)
	}
	s.replace(n, " "+strings.Repeat("\n", strings.Count(s.rest[:n], "\n")))
}

// longBracket measures the [==[ ... ]==] at the start of text, if there is one.
func (s *scanner) longBracket(text, kind string) int {
	after, ok := strings.CutPrefix(text, "[")
	body := strings.TrimLeft(after, "=")
	if !ok || !strings.HasPrefix(body, "[") {
		return 0
	}
	closer := "]" + after[:len(after)-len(body)] + "]"
	end := strings.Index(body, closer)
	if end < 0 {
		fail(s.line, "unfinished long %s: '%s' expected", kind, closer)
	}
	return len(text) - len(body) + end + len(closer)
}

func (s *scanner) name() {
	name := word(s.rest)
	after := strings.TrimLeft(s.rest[len(name):], " \t")
	switch name {
	case "goto":
		switch word(after) {
		case "", "and", "or", "then", "do", "end", "else", "elseif", "until", "in":
			s.replace(len(name), gotoName)
			return
		}
		s.refuse("goto", noGoto)
	case "local":
		line := strings.ReplaceAll(after[:min(len(after), 200)], " ", "")
		line = strings.TrimLeftFunc(line, func(r rune) bool { return r == ',' || word(string(r)) != "" })
		if strings.HasPrefix(line, "<const>") || strings.HasPrefix(line, "<close>") {
			s.refuse(line[:len("<const>")], "write a plain local")
		}
	}
	s.nest(name)
	s.keep(len(name))
}

func (s *scanner) number() {
	n := len(s.rest) - len(strings.TrimLeft(s.rest, "0123456789."))
	if tail := s.rest[n:]; len(tail) > 1 && tail[0]|0x20 == 'e' && (tail[1] == '+' || tail[1] == '-') {
		n += 2
	}
	n += len(word(s.rest[n:]))
	f, ok := number.Parse(s.rest[:n])
	if !ok || strings.HasPrefix(s.rest[n:], ".") && !strings.HasPrefix(s.rest[n:], "..") {
		fail(s.line, "malformed number near '%s'", s.rest[:n])
	}
	// gopher-lua reads 0010 as octal, and 1e999 as NaN.
	s.replace(n, strings.Replace(strconv.FormatFloat(f, 'g', -1, 64), "+Inf", "(1/0)", 1)+" ")
}

func (s *scanner) quoted(quote byte) {
	for i := 1; i < len(s.rest) && s.rest[i] != '\n'; i++ {
		switch s.rest[i] {
		case quote:
			s.keep(i + 1)
			return
		case '\\':
			i++
			s.escape(s.rest[i:min(i+3, len(s.rest))])
		}
	}
	fail(s.line, "unfinished string")
}

// escape checks the three bytes after a backslash. Lua 5.1 would silently drop
// the backslash from the escapes of later versions.
func (s *scanner) escape(text string) {
	if code, err := strconv.ParseUint(text, 10, 16); err == nil && code > 255 {
		fail(s.line, "escape sequence too large near '\\%s'", text)
	}
	if text != "" && (text[0] == 'x' || text[0] == 'z' || strings.HasPrefix(text, "u{")) {
		s.refuse(`\`+text[:1], `write the character itself, a decimal escape such as \65, or \\ for a backslash`)
	}
}

func (s *scanner) symbol(c byte) {
	if strings.HasPrefix(s.rest, "~=") {
		s.keep(2)
		return
	}
	for _, f := range foreign {
		if f.token[0] == c && strings.HasPrefix(s.rest, f.token) {
			s.refuse(f.token, f.advice)
		}
	}
	if strings.IndexByte("+-*/%^#=<>(){}[];:,.", c) < 0 {
		r, _ := utf8.DecodeRuneInString(s.rest)
		fail(s.line, "unexpected symbol %q", r)
	}
	n := 1
	if c == '.' { // The 5 of a..5 must not be read as .5.
		n = len(s.rest) - len(strings.TrimLeft(s.rest, "."))
	}
	s.nest(s.rest[:n])
	s.keep(n)
}

func (s *scanner) nest(token string) {
	switch token {
	case "function", "if", "do", "repeat", "(", "{", "[":
		s.open = append(s.open, opener{token, s.line})
		if len(s.open) > maxNesting {
			fail(s.line, "blocks and brackets nest more than %d deep", maxNesting)
		}
	case "end", "until", ")", "}", "]":
		if len(s.open) == 0 {
			return
		}
		if closers[s.open[len(s.open)-1].token] != token && s.mismatch == nil {
			s.mismatch = s.unclosed(s.line, token)
		}
		s.open = s.open[:len(s.open)-1]
	}
}

func (s *scanner) unclosed(line int, near string) *Error {
	o := s.open[len(s.open)-1]
	return &Error{line, fmt.Sprintf("'%s' expected (to close '%s' at line %d) near '%s'", closers[o.token], o.token, o.line, near)}
}

// explain words the parser's error, which has no line at the end of the source.
func (s *scanner) explain(err *parse.Error) *Error {
	atEnd := err.Pos.Line == parse.EOF
	switch {
	case s.mismatch != nil && (atEnd || s.mismatch.Line == err.Pos.Line && strings.HasSuffix(s.mismatch.Message, "'"+err.Token+"'")):
		return s.mismatch
	case atEnd && len(s.open) > 0:
		return s.unclosed(s.lastLine, "<eof>")
	case atEnd:
		return &Error{s.lastLine, "syntax error near '<eof>'"}
	}
	near := strings.ReplaceAll(err.Token, gotoName, "goto")
	if near == "" {
		near = "." // The lexer gives this token no text.
	}
	if err.Message == "parse error" { // An expression stands where a statement should.
		return &Error{err.Pos.Line, fmt.Sprintf("syntax error: '=' or a call expected near '%s'", near)}
	}
	return &Error{err.Pos.Line, fmt.Sprintf("%s near '%s'", err.Message, near)}
}
