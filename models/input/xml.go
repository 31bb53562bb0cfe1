package input

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"

	"golang.org/x/text/encoding/htmlindex"

	"github.com/airtime/airtime/models/setting"
)

// maxToken bounds the memory that a stream of any length can take.
const maxToken = 16 << 20

// XML is a stream of tokens.
type XML struct {
	decoder *xml.Decoder
	source  io.LimitedReader
	line    int
}

// OpenXML returns nil if a file does not begin as XML does. A gzipped file is
// unpacked as it is read, so it may be beyond the limit of Text.
//
// Deprecated: It serves Airtime's own readers of SUMO and GPX files. Use encoding/xml.
func OpenXML(f setting.File) *XML {
	var source io.Reader = bytes.NewReader(f.Data)
	if unpacked, err := gzip.NewReader(bytes.NewReader(f.Data)); err == nil {
		source = unpacked
	}
	buffered := bufio.NewReader(source)
	head, _ := buffered.Peek(4096) // a fault comes up again when the rest is read
	start, _ := decode(head)
	if !strings.HasPrefix(trim(start), "<") {
		return nil
	}
	x := &XML{source: io.LimitedReader{R: buffered}}
	wide := bytes.IndexByte(head, 0) >= 0
	if wide {
		text, err := Text(f)
		if err != nil {
			return nil // and the caller's own call of Text says why
		}
		x.source.R = strings.NewReader(text)
	}
	x.decoder = xml.NewDecoder(&x.source)
	x.decoder.CharsetReader = func(label string, r io.Reader) (io.Reader, error) {
		// The bytes outrank a declaration that an editor left behind.
		if wide || bytes.HasPrefix(head, []byte("\ufeff")) || strings.HasPrefix(strings.ToLower(label), "utf") {
			return r, nil
		}
		encoding, err := htmlindex.Get(label)
		if err != nil {
			return nil, errors.New("the encoding is not known; save the file as UTF-8")
		}
		return encoding.NewDecoder().Reader(r), nil
	}
	return x
}

// Next returns the next token other than white space, or io.EOF.
func (x *XML) Next() (xml.Token, error) {
	for {
		x.source.N = maxToken
		x.line, _ = x.decoder.InputPos()
		token, err := x.decoder.Token()
		text, isText := token.(xml.CharData)
		syntax, isSyntax := errors.AsType[*xml.SyntaxError](err)
		switch {
		case x.source.N == 0:
			return nil, fmt.Errorf("a tag, comment or text is longer than the limit of %d bytes", maxToken)
		case isSyntax && syntax.Msg == "invalid UTF-8":
			x.line = syntax.Line
			return nil, errors.New("the XML is damaged, or not in the UTF-8 that it should be; " + nameEncoding)
		case isSyntax:
			x.line = syntax.Line
			return nil, fmt.Errorf("the XML is damaged or cut short: %.200s", syntax.Msg)
		case err != nil && !errors.Is(err, io.EOF):
			return nil, fmt.Errorf("the file is damaged or cut short: %w", err)
		case !isText:
			return token, err
		}
		if rest := bytes.TrimLeftFunc(text, isPadding); len(rest) > 0 {
			x.line += bytes.Count(text[:len(text)-len(rest)], []byte("\n"))
			return xml.CharData(rest), nil
		}
	}
}

// Line is where the last token or fault began.
func (x *XML) Line() int { return x.line }
