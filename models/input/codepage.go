package input

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"

	"github.com/airtime/airtime/models/setting"
)

const (
	utf8Mark     = "\ufeff"
	nameEncoding = `save the file as UTF-8, or set encoding to its code page, such as "windows-1252", "windows-1251" or "shift_jis"`
)

// otherNames are those of Windows and Python that neither index has.
var otherNames = map[string]string{
	"cp932": "shift_jis", "cp936": "gbk", "cp949": "euc-kr", "cp950": "big5", "cp874": "windows-874",
	"latin-1": "latin1", "mac_roman": "macintosh", "utf-8-sig": "utf-8",
}

func findEncoding(name string) (encoding.Encoding, error) {
	label := strings.ToLower(name)
	if usual, ok := otherNames[label]; ok {
		label = usual
	}
	for _, label := range []string{label, strings.ReplaceAll(label, "_", "-")} {
		if found, err := htmlindex.Get(label); err == nil && found != encoding.Replacement {
			return found, nil
		}
		if found, err := ianaindex.IANA.Encoding(label); err == nil && found != nil {
			return found, nil
		}
	}
	return nil, fmt.Errorf("the encoding %.40q is not known; %s", name, nameEncoding)
}

// Recode returns a file that is in the named encoding as UTF-8, marked so that no
// reader guesses again. An empty name changes nothing, and a byte-order mark
// outranks the name.
func Recode(f setting.File, name string) (setting.File, error) {
	if name == "" {
		return f, nil
	}
	from, err := findEncoding(name)
	if err != nil {
		return f, fmt.Errorf("%s: %w", f.Name, err)
	}
	data, err := gunzip(f.Data, maxBytes)
	if err != nil {
		return f, fmt.Errorf("%s: %w", f.Name, err)
	}
	marked := slices.ContainsFunc([]string{utf8Mark, "\xff\xfe", "\xfe\xff", "\x00\x00\xfe\xff"},
		func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) })
	if marked || binaryKind(data) != "" {
		return f, nil
	}
	text, err := from.NewDecoder().Bytes(data)
	if err != nil {
		return f, fmt.Errorf("%s: %w", f.Name, err)
	}
	if i := bytes.IndexRune(text, utf8.RuneError); i >= 0 {
		return f, fmt.Errorf("%s:%d: this line is not in the encoding %q; %s", f.Name, 1+bytes.Count(text[:i], []byte("\n")), name, nameEncoding)
	}
	if utf8.Valid(data) && bytes.IndexByte(data, 0) < 0 && !bytes.Equal(text, data) {
		if line, word := firstForeignWord(string(data)); line > 0 {
			f.Warn(line, "encoding is %q, but the file also reads as UTF-8, with %.40q here; if that is right, leave encoding out", name, word)
		}
	}
	f.Data = append([]byte(utf8Mark), text...)
	return f, nil
}

// firstForeignWord finds a word beyond ASCII outside comments, or returns line 0.
func firstForeignWord(text string) (number int, word string) {
	foreign := func(word string) bool { return len(word) != utf8.RuneCountInString(word) }
	for line := range strings.Lines(text) {
		number++
		if !foreign(line) || strings.HasPrefix(line, "# ") || strings.HasPrefix(line, "--") {
			continue
		}
		words := strings.FieldsFunc(line, func(r rune) bool { return strings.ContainsRune(" \t\r\n,;|\"", r) })
		return number, words[slices.IndexFunc(words, foreign)]
	}
	return 0, ""
}
