package chart

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"maps"
	"slices"

	"codeberg.org/go-pdf/fpdf"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgsvg"
)

// svgCanvas notes the characters in use, so that only they are embedded: the
// whole font is ten times the size of a figure.
type svgCanvas struct {
	*vgsvg.Canvas
	used map[rune]bool
}

func (c svgCanvas) FillString(f font.Face, at vg.Point, s string) {
	for _, r := range s {
		c.used[r] = true
	}
	c.Canvas.FillString(f, at, s)
}

func (l *layout) svg() ([]byte, error) {
	c := svgCanvas{vgsvg.New(width, l.height), map[rune]bool{' ': true}}
	l.draw(c)
	var out bytes.Buffer
	if _, err := c.WriteTo(&out); err != nil {
		return nil, err
	}
	used := slices.DeleteFunc(slices.Sorted(maps.Keys(c.used)), func(r rune) bool { return !l.has(r) })
	subset := base64.StdEncoding.EncodeToString(fpdf.UTF8CutFont(slices.Clone(fontFile), string(used)))
	out.Truncate(bytes.LastIndex(out.Bytes(), []byte("</svg>")))
	fmt.Fprintf(&out, "<style>@font-face{font-family:\"Liberation Sans\";src:url(data:font/ttf;base64,%s)}</style>\n</svg>\n", subset)
	return out.Bytes(), nil
}
