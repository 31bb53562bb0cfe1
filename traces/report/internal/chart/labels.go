package chart

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
)

func overlap(a, b vg.Rectangle) bool {
	return a.Min.X < b.Max.X && b.Min.X < a.Max.X && a.Min.Y < b.Max.Y && b.Min.Y < a.Max.Y
}

func around(p vg.Point, r vg.Length) vg.Rectangle {
	return vg.Rectangle{Min: p.Sub(vg.Point{X: r, Y: r}), Max: p.Add(vg.Point{X: r, Y: r})}
}

// labels writes each point's label where it covers no marker or label, and the
// least of the lines. It returns how many found no such place.
func (a *area) labels(segments [][]placedPoint) (omitted int) {
	points := slices.Concat(segments...)
	if !slices.ContainsFunc(points, func(p placedPoint) bool { return p.of.Label != "" }) {
		return 0
	}
	var taken, lines []vg.Rectangle
	for _, segment := range segments {
		for i, p := range segment {
			taken = append(taken, around(p.Point, markerRadius))
			for step := vg.Length(0); i > 0 && step < 1; step += 0.04 {
				lines = append(lines, around(p.Add(segment[i-1].Sub(p.Point).Scale(step)), 0.5))
			}
		}
	}
	style := a.style(6.5)
	style.Color = color.Gray{Y: 50}
	for _, p := range points {
		text := wrap(style, p.of.Label, 70, 1)
		if text == "" {
			continue
		}
		size := vg.Point{X: style.Width(text), Y: 6}
		best, least := vg.Rectangle{}, math.MaxInt
		for _, side := range []vg.Point{{X: 1, Y: 1}, {X: -1, Y: 1}, {X: 1, Y: -1}, {X: -1, Y: -1}, {X: 1}, {X: -1}, {Y: 1}, {Y: -1}} {
			corner := p.Add(vg.Point{X: side.X*(size.X/2+2.6) - size.X/2, Y: side.Y*(size.Y/2+2.6) - size.Y/2})
			box := vg.Rectangle{Min: corner, Max: corner.Add(size)}
			if !a.Contains(box.Min) || !a.Contains(box.Max) || slices.ContainsFunc(taken, func(r vg.Rectangle) bool { return overlap(r, box) }) {
				continue
			}
			crossings := 0
			for _, r := range lines {
				if overlap(r, box) {
					crossings++
				}
			}
			if crossings < least {
				best, least = box, crossings
			}
		}
		if least == math.MaxInt {
			omitted++
			continue
		}
		taken = append(taken, best)
		a.FillText(style, best.Min.Sub(vg.Point{Y: 0.5}), text)
	}
	return omitted
}
