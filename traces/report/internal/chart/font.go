package chart

import (
	"image/color"
	"strings"
	"sync"
	"unicode"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"golang.org/x/image/font/opentype"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
)

var (
	fontFile = liberationsansregular.TTF
	typeface = font.Font{Typeface: "Liberation", Variant: "Sans"}
)

// loadFont waits for the first chart, since every worker of a sweep starts this program.
var loadFont = sync.OnceValues(func() (*opentype.Font, error) { return opentype.Parse(fontFile) })

// lettering measures and shapes text in the one font.
type lettering struct {
	face  *opentype.Font
	fonts *font.Cache
}

func newLettering() (lettering, error) {
	face, err := loadFont()
	if err != nil {
		return lettering{}, err
	}
	return lettering{face, font.NewCache(font.Collection{{Font: typeface, Face: face}})}, nil
}

func (l lettering) style(size vg.Length) text.Style {
	return text.Style{Color: color.Black, Font: font.From(typeface, size), Handler: text.Plain{Fonts: l.fonts}}
}

func (l lettering) has(r rune) bool {
	glyph, err := l.face.GlyphIndex(nil, r)
	return err == nil && glyph != 0 && r <= 0xffff
}

// wrap breaks a user's text into at most so many lines, and drops what XML forbids.
func wrap(style text.Style, s string, width vg.Length, most int) string {
	rest := []rune(strings.Join(strings.FieldsFunc(s, func(r rune) bool { return r == ' ' || !unicode.IsGraphic(r) }), " "))
	var lines []string
	for len(rest) > 0 {
		n := min(len(rest), 200)
		for n > 1 && style.Width(string(rest[:n])) > width {
			n--
		}
		line := string(rest[:n])
		if n < len(rest) && len(lines) == most-1 {
			return strings.Join(append(lines, string(rest[:n-1])+"…"), "\n")
		}
		if space := strings.LastIndex(line, " "); n < len(rest) && rest[n] != ' ' && space > 0 {
			line = line[:space+1]
		}
		lines, rest = append(lines, strings.TrimSpace(line)), rest[len([]rune(line)):]
	}
	return strings.Join(lines, "\n")
}
