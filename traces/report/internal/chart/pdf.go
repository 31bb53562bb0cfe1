package chart

import (
	"bytes"
	"errors"
	"image"
	"image/color"
	"math"
	"slices"
	"strings"
	"time"

	"codeberg.org/go-pdf/fpdf"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// pdfCanvas stands in for gonum's, which can write no letter beyond Western
// Europe's. It has just what charts need: straight lines, and text at an angle.
type pdfCanvas struct {
	*layout
	doc    *fpdf.Fpdf
	angles []float64 // the rotation at each level of Push
}

func (l *layout) pdf() ([]byte, error) {
	doc := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: fpdf.SizeType{Wd: width, Ht: float64(l.height)}})
	// Without a date or map order in it, a figure changes only with its numbers.
	doc.SetCreationDate(time.Unix(0, 0).UTC())
	doc.SetModificationDate(time.Unix(0, 0).UTC())
	doc.SetCatalogSort(true)
	doc.AddUTF8FontFromBytes("LiberationSans", "", slices.Clone(fontFile)) // fpdf writes into it
	doc.AddPage()
	doc.SetLineJoinStyle("round")
	l.draw(&pdfCanvas{l, doc, []float64{0}})
	var out bytes.Buffer
	err := doc.Output(&out)
	return out.Bytes(), err
}

func (c *pdfCanvas) Size() (x, y vg.Length)   { return width, c.height }
func (c *pdfCanvas) SetLineWidth(w vg.Length) { c.doc.SetLineWidth(float64(w)) }
func (c *pdfCanvas) Push()                    { c.angles = append(c.angles, c.angles[len(c.angles)-1]) }
func (c *pdfCanvas) Pop()                     { c.angles = c.angles[:len(c.angles)-1] }
func (c *pdfCanvas) Rotate(radians float64)   { c.angles[len(c.angles)-1] += radians }
func (c *pdfCanvas) Stroke(p vg.Path)         { c.path(p, "D") }
func (c *pdfCanvas) Fill(p vg.Path)           { c.path(p, "F") }

func (c *pdfCanvas) Translate(vg.Point)                  { c.doc.SetError(errors.ErrUnsupported) }
func (c *pdfCanvas) Scale(_, _ float64)                  { c.doc.SetError(errors.ErrUnsupported) }
func (c *pdfCanvas) DrawImage(vg.Rectangle, image.Image) { c.doc.SetError(errors.ErrUnsupported) }

func (c *pdfCanvas) SetLineDash(pattern []vg.Length, offset vg.Length) {
	var lengths []float64
	for _, length := range pattern {
		lengths = append(lengths, float64(length))
	}
	c.doc.SetDashPattern(lengths, float64(offset))
}

func (c *pdfCanvas) SetColor(colour color.Color) {
	n := color.NRGBAModel.Convert(colour).(color.NRGBA)
	r, g, b := int(n.R), int(n.G), int(n.B)
	c.doc.SetFillColor(r, g, b)
	c.doc.SetDrawColor(r, g, b)
	c.doc.SetTextColor(r, g, b)
	if alpha, _ := c.doc.GetAlpha(); alpha != float64(n.A)/255 {
		c.doc.SetAlpha(float64(n.A)/255, "Normal")
	}
}

// onPage turns a point, and measures it from the top.
func (c *pdfCanvas) onPage(p vg.Point) (x, y float64) {
	sin, cos := math.Sincos(c.angles[len(c.angles)-1])
	x, y = float64(p.X), float64(p.Y)
	return x*cos - y*sin, float64(c.height) - x*sin - y*cos
}

func (c *pdfCanvas) path(p vg.Path, operator string) {
	for _, part := range p {
		switch part.Type {
		case vg.MoveComp:
			c.doc.MoveTo(c.onPage(part.Pos))
		case vg.LineComp:
			c.doc.LineTo(c.onPage(part.Pos))
		case vg.CloseComp:
			c.doc.ClosePath()
		default:
			c.doc.SetError(errors.ErrUnsupported)
		}
	}
	c.doc.DrawPath(operator)
}

func (c *pdfCanvas) FillString(f font.Face, at vg.Point, s string) {
	s = strings.Map(func(r rune) rune {
		if !c.has(r) {
			c.missingGlyphs, r = true, '?'
		}
		return r
	}, s)
	x, y := c.onPage(at)
	c.doc.SetFont("LiberationSans", "", float64(f.Font.Size))
	c.doc.TransformBegin()
	c.doc.TransformRotate(c.angles[len(c.angles)-1]*180/math.Pi, x, y)
	c.doc.Text(x, y, s)
	c.doc.TransformEnd()
}
