package columnar

import (
	"fmt"
	"unicode/utf8"
)

// ValidText returns s, with each byte that is not UTF-8 spelt as \xNN. DuckDB
// refuses a file that has such bytes, and replacing them all by one character
// would merge values that differ.
func ValidText(s string) string {
	if utf8.ValidString(s) {
		return s
	}
	var text []byte
	for len(s) > 0 {
		r, size := utf8.DecodeRuneInString(s)
		if r == utf8.RuneError && size == 1 {
			text = fmt.Appendf(text, `\x%02x`, s[0])
		} else {
			text = append(text, s[:size]...)
		}
		s = s[size:]
	}
	return string(text)
}
