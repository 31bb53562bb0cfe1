package input

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"github.com/airtime/airtime/models/setting"
)

// Text returns a file's content as UTF-8 with "\n" at the ends of lines. The file
// may be gzipped, and in UTF-8, UTF-16, UTF-32 (with a byte-order mark) or
// Windows-1252, which is a guess that it warns of. Nothing else about the text is
// changed. A Parquet file gives CSV, if its Shared can convert it.
func Text(f setting.File) (string, error) {
	data, err := gunzip(f.Data, maxBytes)
	if err != nil {
		return "", fmt.Errorf("%s: %w", f.Name, err)
	}
	if bytes.HasPrefix(data, []byte(parquetMagic)) && f.Shared != nil && f.Shared.ParquetToCSV != nil {
		text, err := f.Shared.ParquetToCSV(data)
		if err != nil {
			return "", fmt.Errorf("%s: %w", f.Name, err)
		}
		return text, nil
	}
	if kind := binaryKind(data); kind != "" {
		return "", fmt.Errorf("%s: this is %s", f.Name, kind)
	}
	text, err := decode(data)
	text = strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
	switch {
	case errors.Is(err, errBinary), strings.Contains(text, "\x00"):
		return "", fmt.Errorf("%s: %w", f.Name, errBinary)
	case errors.Is(err, errCodePage):
		if line, word := firstForeignWord(text); line > 0 {
			f.Warn(line, "the file is not UTF-8, so it is taken for Windows-1252, which gives %.40q here; %s", word, nameEncoding)
		}
	case err != nil:
		return "", fmt.Errorf("%s:%d: %w", f.Name, 1+strings.Count(text, "\n"), err)
	}
	return text, nil
}

var (
	errBinary = errors.New("this is a binary file, not text")
	// errCodePage comes with the whole text.
	errCodePage = errors.New("the code page is a guess")
)

const (
	parquetMagic = "PAR1\x15"
	capture      = "a packet capture, not text; export it: tshark -r FILE -T fields -E header=y -e frame.time_relative -e frame.len"
)

// binaryKind says what a file is and what to do, or is empty if it may be text.
func binaryKind(data []byte) string {
	for _, kind := range binaryKinds {
		// Text may begin as pcapng does, but has no zero bytes.
		if bytes.HasPrefix(data, []byte(kind.magic)) && (kind.advice != capture || bytes.IndexByte(data, 0) >= 0) {
			return kind.advice
		}
	}
	return ""
}

var binaryKinds = []struct{ magic, advice string }{
	{"PK\x03\x04", "a zip archive or a workbook (xlsx, ods), not text; unpack it, or save the sheet as CSV"},
	{"\xd0\xcf\x11\xe0", "an Excel workbook (xls) or another Office file, not text; save the sheet as CSV"},
	{parquetMagic, "a Parquet file, not text; export it as CSV"},
	{"\xd4\xc3\xb2\xa1", capture},
	{"\xa1\xb2\xc3\xd4", capture},
	{"\x4d\x3c\xb2\xa1", capture},
	{"\n\r\r\n", capture},
	{"%PDF-", "a PDF file, not text"},
	{"\x1f\x8b", "gzipped twice; unpack it once"},
	{"\xfd7zXZ", "compressed with xz; unpack it, or use gzip"},
	{"\x28\xb5\x2f\xfd", "compressed with zstd; unpack it, or use gzip"},
	{"BZh91AY&SY", "compressed with bzip2; unpack it, or use gzip"},
}

// decode returns the text or, with an error, the text before the fault.
func decode(data []byte) (string, error) {
	marked := func(mark string) (found bool) {
		data, found = bytes.CutPrefix(data, []byte(mark))
		return found
	}
	switch {
	case marked("\xff\xfe\x00\x00"): // before UTF-16, whose mark begins it
		return decodeUTF32(data, binary.LittleEndian)
	case marked("\x00\x00\xfe\xff"):
		return decodeUTF32(data, binary.BigEndian)
	case marked("\xff\xfe"):
		return decodeUTF16(data, binary.LittleEndian)
	case marked("\xfe\xff"):
		return decodeUTF16(data, binary.BigEndian)
	case marked("\xef\xbb\xbf"):
		return decodeUTF8(data)
	}
	if order := unmarkedUTF16(data); order != nil {
		text, err := decodeUTF16(data, order)
		if strings.ContainsFunc(text, isControl) {
			return "", errBinary
		}
		return text, err
	}
	if utf8.Valid(data) {
		return string(data), nil
	}
	// Any bytes are valid Windows-1252, so only control codes give a binary away.
	if bytes.ContainsFunc(data, isControl) {
		return "", errBinary
	}
	if isMostlyUTF8(data) {
		return decodeUTF8(data)
	}
	text, err := charmap.Windows1252.NewDecoder().String(string(data))
	return text, cmp.Or(err, errCodePage)
}

// isMostlyUTF8 tells UTF-8 with a stray byte from Windows-1252, whose accented
// letters hardly ever form a valid sequence.
func isMostlyUTF8(data []byte) bool {
	balance := 0
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if size > 1 {
			balance++
		} else if r == utf8.RuneError {
			balance--
		}
		data = data[size:]
	}
	return balance > 0
}

func isControl(r rune) bool { return r < ' ' && !strings.ContainsRune("\t\n\v\f\r\x1a\x1b", r) }

// unmarkedUTF16 recognises UTF-16 by the zero half of each ASCII character.
func unmarkedUTF16(data []byte) binary.ByteOrder {
	sample := data[:min(len(data), 1<<16)]
	var zeros [2]int
	for i, b := range sample {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch enough := len(sample) / 8; {
	case zeros[1] > enough && zeros[1] > 4*zeros[0]:
		return binary.LittleEndian
	case zeros[0] > enough && zeros[0] > 4*zeros[1]:
		return binary.BigEndian
	}
	return nil
}

func damaged(encoding string) error {
	return fmt.Errorf("the file is in %s, but is damaged or cut short here; save it again as UTF-8, or set encoding if it is in another", encoding)
}

func decodeUTF8(data []byte) (string, error) {
	for i := 0; i < len(data); {
		r, size := utf8.DecodeRune(data[i:])
		if r == utf8.RuneError && size == 1 {
			return string(data[:i]), damaged("UTF-8")
		}
		i += size
	}
	return string(data), nil
}

// decodeUTF16 reports what x/text's decoder would silently replace.
func decodeUTF16(data []byte, order binary.ByteOrder) (string, error) {
	var text strings.Builder
	for len(data) >= 2 {
		r, size := rune(order.Uint16(data)), 2
		if utf16.IsSurrogate(r) {
			if len(data) < 4 {
				break
			}
			r, size = utf16.DecodeRune(r, rune(order.Uint16(data[2:]))), 4
			if r == utf8.RuneError {
				break
			}
		}
		text.WriteRune(r)
		data = data[size:]
	}
	if len(data) > 0 {
		return text.String(), damaged("UTF-16")
	}
	return text.String(), nil
}

func decodeUTF32(data []byte, order binary.ByteOrder) (string, error) {
	var text strings.Builder
	for ; len(data) > 0; data = data[4:] {
		if len(data) < 4 || !utf8.ValidRune(rune(order.Uint32(data))) {
			return text.String(), damaged("UTF-32")
		}
		text.WriteRune(rune(order.Uint32(data)))
	}
	return text.String(), nil
}
