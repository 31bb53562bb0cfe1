package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/airtime/airtime/traces"
	"github.com/airtime/airtime/traces/report/internal/chart"
)

// Bounds on the figures that no study asked for, which keep the page small.
const (
	maxOverviewFigures = 120
	maxOverviewPoints  = 400
)

// overview is every metric against one parameter.
type overview struct {
	param   string
	text    []string
	figures []*figure
}

func (s *sweep) overviews() (views []overview) {
	for _, param := range s.design.Varied {
		view := overview{param: param}
		spec, groups, kind := s.overviewSeries(&view)
		metrics := s.metrics()
		if most := max(maxOverviewFigures/len(s.design.Varied), 1); len(metrics) > most {
			view.text = append(view.text, "Not drawn, to keep the page small: "+listValues(metrics[most:])+". Those named in --show come first.")
			metrics = metrics[:most]
		}
		for _, metric := range metrics {
			spec.Y = []string{metric}
			f := &figure{name: metric + "-vs-" + param}
			if traces.CheckFigureName(f.name) != nil {
				f.name = fmt.Sprintf("metric-%d-%d", len(views)+1, len(view.figures)+1)
			}
			s.drawMeans(f, spec, groups, kind)
			f.title, f.X.Log = metric, needsLogAxis(f)
			view.figures = append(view.figures, f)
		}
		if view.figures != nil {
			views = append(views, view)
		}
	}
	return views
}

// overviewSeries makes a series of the points that differ only in the view's parameter,
// so that nothing is averaged but replications.
func (s *sweep) overviewSeries(view *overview) (traces.Figure, []group, chart.Kind) {
	spec := traces.Figure{X: view.param, By: slices.DeleteFunc(slices.Clone(s.design.Varied), func(name string) bool { return name == view.param })}
	groups, kind := s.splitSeries(s.Points, spec), chart.Marks
	slices.SortStableFunc(groups, func(a, b group) int { return len(b.points) - len(a.points) })
	if len(groups[0].points) == 1 {
		view.text = append(view.text, "Each mark is one point of the design, and these vary between them too: "+strings.Join(spec.By, ", ")+".")
		groups, kind = []group{{points: s.Points}}, chart.Dots
	}
	groups = slices.DeleteFunc(groups, func(g group) bool { return len(g.points) == 1 })
	var points []*traces.Point
	groups = groups[:min(len(groups), chart.Styles)]
	for _, g := range groups {
		points = append(points, evenSample(g.points, maxOverviewPoints/len(groups))...)
	}
	if len(points) < len(s.Points) {
		view.text = append(view.text, fmt.Sprintf("These show %d of the %d points: up to %d series in which only %s varies, evenly sampled if long.",
			len(points), len(s.Points), chart.Styles, view.param))
	}
	if kind == chart.Dots {
		return spec, []group{{points: points}}, kind
	}
	// The caption, and not the legend, gives what all the series share.
	spec.By = slices.DeleteFunc(spec.By, func(name string) bool { return len(values(points, name)) == 1 })
	return spec, s.splitSeries(points, spec), kind
}

// needsLogAxis reports whether the values of x would crowd one end of a linear axis.
func needsLogAxis(f *figure) bool {
	var xs []float64
	for _, s := range f.Series {
		for _, p := range s.Points {
			if !math.IsNaN(p.X.At) {
				xs = append(xs, p.X.At)
			}
		}
	}
	xs = slices.Compact(slices.Sorted(slices.Values(xs)))
	return len(xs) > 2 && xs[0] > 0 && xs[len(xs)-1] >= 30*xs[0] && xs[len(xs)/2] < xs[len(xs)-1]/4
}
