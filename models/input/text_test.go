package input

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"strings"
	"testing"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/airtime/airtime/models/setting"
)

func file(data string) setting.File { return setting.File{Name: "f", Data: []byte(data)} }

func zipped(text string) string {
	var b bytes.Buffer
	w := gzip.NewWriter(&b)
	_, _ = w.Write([]byte(text))
	_ = w.Close()
	return b.String()
}

func inUTF16(text string, order binary.ByteOrder) string {
	data, _ := binary.Append(nil, order, utf16.Encode([]rune(text)))
	return string(data)
}

func inUTF32(text string, order binary.ByteOrder) string {
	data, _ := binary.Append(nil, order, []rune(text))
	return string(data)
}

func TestTextDecodes(t *testing.T) {
	const text, bom = " café\t€ 📡 \n\n\x01-- x\n", "\ufeff"
	plain := strings.Replace(text, "\x01", "", 1)
	le, be := binary.LittleEndian, binary.BigEndian
	for name, c := range map[string]struct{ data, want string }{
		"empty":           {"", ""},
		"UTF-8":           {text, text},
		"UTF-8, BOM":      {bom + text, text},
		"CRLF and CR":     {"a\r\nb\rc\r\r\n", "a\nb\nc\n\n"},
		"UTF-16LE, BOM":   {inUTF16(bom+text, le), text},
		"UTF-16BE, BOM":   {inUTF16(bom+text, be), text},
		"UTF-16LE":        {inUTF16(plain, le), plain},
		"UTF-16BE":        {inUTF16(plain, be), plain},
		"UTF-32LE":        {inUTF32(bom+text, le), text},
		"UTF-32BE":        {inUTF32(bom+text, be), text},
		"Windows-1252":    {"caf\xe9 \x80", "café €"},
		"gzipped UTF-16":  {zipped(inUTF16(bom+text, le)), text},
		"two gzip pieces": {zipped("a") + zipped("b"), "ab"},
	} {
		if got, err := Text(file(c.data)); got != c.want || err != nil {
			t.Errorf("%s: got %q, %v; want %q", name, got, err, c.want)
		}
	}
}

func TestTextRefuses(t *testing.T) {
	for data, want := range map[string]string{
		"PK\x03\x04\x14\x00":          "xlsx",
		"\x89PNG\r\n\x1a\n\x00\x00\r": "binary",
		"\x90\x02\x03\xf1":            "binary",
		"\x01\x00\x02\x00\x03\x00":    "binary",
		"\xff\xfea\x00\n\x00b":        "f:2: the file is in UTF-16",
		"\xff\xfe\x00\xd8a\x00":       "f:1: the file is in UTF-16",
		"\xef\xbb\xbfa\n\n\xe9":       "f:3: the file is in UTF-8",
		"é é\n\xe9":                   "f:2: the file is in UTF-8",
		zipped("some text")[:15]:      "cut short",
		zipped(zipped("a")):           "twice",
	} {
		if _, err := Text(file(data)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", data, err, want)
		}
	}
}

func TestUnpackedSizeIsLimited(t *testing.T) {
	full := zipped(strings.Repeat("a", 1000))
	if data, err := gunzip([]byte(full), 1000); len(data) != 1000 || err != nil {
		t.Errorf("at the limit: %d bytes, %v", len(data), err)
	}
	for _, data := range []string{zipped(strings.Repeat("a", 1001)), full + zipped("a")} {
		if _, err := gunzip([]byte(data), 1000); !errors.Is(err, errTooLarge) {
			t.Errorf("over the limit: %v", err)
		}
	}
}

func FuzzText(f *testing.F) {
	for _, seed := range []string{"a\r\n", "\xff\xfea\x00", "\x00a\x00b", "\xff\xfe\x00\x00a\x00\x00\x00", "caf\xe9", zipped("a")} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, data string) {
		text, err := Text(file(data))
		if err != nil {
			return
		}
		if !utf8.ValidString(text) || strings.ContainsAny(text, "\r\x00") {
			t.Fatalf("got %q", text)
		}
		if again, err := Text(file(inUTF16("\ufeff"+text, binary.BigEndian))); again != text {
			t.Fatalf("%q came back from UTF-16 as %q, %v", text, again, err)
		}
	})
}
