package report

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/airtime/airtime/traces"
	"github.com/airtime/airtime/traces/report/internal/unit"
	"github.com/airtime/airtime/traces/stats"
)

// MaxFailures is the number of failed runs that a page has room for.
const MaxFailures = 200

const pointsListed = 500

// Failure is a run that failed, and the command that repeats it.
type Failure struct{ Reason, Command string }

// sweep is a sweep that is being reported.
type sweep struct {
	*traces.Sweep
	dir    string
	design *traces.Design
}

// Sweep reports on the sweep in dir, which may be unfinished. The page repeats the
// doubts and lists the failures. If a declared figure cannot be drawn, Sweep
// writes the rest, and returns that with the error.
func Sweep(dir string, results *traces.Sweep, doubts []string, failures []Failure) (*Written, error) {
	s, o := &sweep{results, dir, results.Manifest.Sweep}, newOutput(dir)
	done, failed, missing := 0, 0, 0
	for _, p := range s.Points {
		done, failed, missing = done+len(p.Runs), failed+p.Failed(), missing+len(p.Missing())
	}
	if missing > 0 {
		o.Warnings = append(o.Warnings, fmt.Sprintf("the sweep is unfinished: %d of %s are done, and the figures rest on those", done, count(done+missing, "run")))
	}
	if failed > 0 {
		o.Warnings = append(o.Warnings, fmt.Sprintf("%s failed, and no mean or figure includes a failed run", count(failed, "run")))
	}
	o.Warnings = append(o.Warnings, doubts...)
	p := &page{Title: s.Manifest.Scenario, Subtitle: fmt.Sprintf("A sweep of %s over %s, with %s. Airtime %s.",
		s.Manifest.Scenario, count(len(s.Points), "point"), count(done, "run"), s.Manifest.AirtimeVersion)}
	if s.design.Study != nil {
		p.Title = s.design.Study.Name
	}
	for _, w := range o.Warnings {
		p.Warnings = append(p.Warnings, strings.ToUpper(w[:1])+w[1:]+".")
	}
	s.addFigures(p, o)
	p.add(s.summary())
	if failed > 0 {
		p.add(failedRuns(failed, failures))
	}
	p.add(s.howToRepeat())
	return o.finish(p)
}

func (s *sweep) addFigures(p *page, o *output) {
	palette := styles{}
	var declared []*figure
	for _, f := range s.design.Figures {
		declared = append(declared, s.declared(f))
	}
	palette.assign(declared)
	own := section{Title: "Figures"}
	for _, f := range declared {
		shown := o.draw(f)
		own.Figures = append(own.Figures, shown)
		for _, note := range shown.Notes {
			o.Warnings = append(o.Warnings, fmt.Sprintf("figure %s: %s", f.name, note))
		}
	}
	if declared != nil {
		p.add(own)
	}
	for _, view := range s.overviews() {
		palette.assign(view.figures)
		part := section{Title: "Each metric against " + view.param, Text: view.text, Folded: declared != nil}
		for _, f := range view.figures {
			for o.has(f.name) || slices.ContainsFunc(declared, func(d *figure) bool { return d.name == f.name }) {
				f.name += "_"
			}
			part.Figures = append(part.Figures, o.draw(f))
		}
		p.add(part)
	}
}

func (s *sweep) summary() section {
	part := section{Title: "Summary", Text: []string{"Means, ± the half-width of a 95% Student-t interval. A single run gives no interval. " +
		"One that would pass the end of its metric's range is cut there, and given by its ends."}}
	if len(s.Points) > pointsListed {
		part.Text = append(part.Text, fmt.Sprintf("These are the first %d of %d points. The file summary.parquet has all, once the sweep ends.", pointsListed, len(s.Points)))
	}
	listed := s.Points[:min(len(s.Points), pointsListed)]
	part.Tables = []shownTable{s.estimates("", listed, true, (*traces.Point).Mean)}
	compared := slices.DeleteFunc(slices.Clone(listed), func(p *traces.Point) bool { return p.Baseline == nil || p.Baseline == p })
	if len(compared) == 0 {
		return part
	}
	var values []string
	for _, name := range slices.Sorted(maps.Keys(s.design.Baseline)) {
		values = append(values, name+"="+s.design.Baseline[name])
	}
	baseline := strings.Join(values, " ")
	part.Tables = append(part.Tables,
		s.estimates("Paired differences from "+baseline, compared, true, func(p *traces.Point, m string) stats.Estimate { return p.Difference(p.Baseline, m) }),
		s.estimates("Paired ratios to "+baseline, compared, false, func(p *traces.Point, m string) stats.Estimate { return p.Ratio(p.Baseline, m) }))
	return part
}

func (s *sweep) estimates(title string, points []*traces.Point, units bool, estimate func(*traces.Point, string) stats.Estimate) shownTable {
	metrics := s.metrics()
	t := shownTable{Title: title, Head: slices.Concat(s.design.Varied, []string{"runs"}, metrics)}
	for _, p := range points {
		var cells []string
		for _, name := range s.design.Varied {
			cells = append(cells, p.Text(name))
		}
		good := len(p.Runs) - p.Failed()
		runs := fmt.Sprint(good)
		if wanted := len(p.Runs) + len(p.Missing()); good < wanted {
			runs += fmt.Sprint(" of ", wanted)
		}
		cells = append(cells, runs)
		for _, metric := range metrics {
			var u unit.Unit
			if units {
				_, u = unit.Split(metric)
			}
			e := estimate(p, metric)
			cell := u.Format(e.Value, e.HalfWidth())
			if !e.Symmetric() {
				cell = u.FormatRange(e.Value, e.Low, e.High)
			}
			if e.Count > 0 && (p.Undefined(metric) > 0 || title != "" && p.Baseline.Undefined(metric) > 0) {
				cell += fmt.Sprintf(" (biased: %d of %d runs)", e.Count, good)
			} else if e.Count > 0 && e.Count < good {
				cell += " (" + count(e.Count, "run") + ")"
			}
			cells = append(cells, cell)
		}
		t.Rows = append(t.Rows, cells)
	}
	return t
}

// metrics puts first those that the sweep was asked to show.
func (s *sweep) metrics() []string {
	rank := func(name string) int {
		if i := slices.Index(s.design.Show, name); i >= 0 {
			return i
		}
		return len(s.design.Show)
	}
	return slices.SortedStableFunc(slices.Values(s.Metrics), func(a, b string) int { return rank(a) - rank(b) })
}

func failedRuns(failed int, failures []Failure) section {
	t := shownTable{Head: []string{"Error", "To repeat it"}, Prose: true}
	for _, f := range failures {
		t.Rows = append(t.Rows, []string{f.Reason, f.Command})
	}
	part := section{Title: "Failed runs", Tables: []shownTable{t}}
	if failed > len(failures) {
		part.Text = []string{fmt.Sprintf("These are %d of %d. The table runs has every error.", len(failures), failed)}
	}
	return part
}

func (s *sweep) howToRepeat() section {
	inputs, code := s.Manifest.Inputs, []listing{{Title: "This command repeats or resumes the sweep, from the folder where it was first typed", Text: s.design.Command}}
	modules := []map[string]string{s.design.Modules}
	if study := s.design.Study; study != nil {
		modules = append(modules, study.Modules)
		inputs, code = slices.Concat(study.Inputs, inputs), append(code, listing{"The study " + study.Name, study.Text, true})
	}
	part := sources(s.Manifest, inputs, modules...)
	part.Title, part.Code = "How to repeat it", append(code, part.Code...)
	t := shownTable{Title: "Parameters", Head: []string{"Name", "Values", "Meaning"}, Prose: true}
	for _, p := range s.design.Params {
		t.Rows = append(t.Rows, []string{p.Name, listValues(values(s.Points, p.Name)), p.Help})
	}
	if t.Rows != nil {
		part.Tables = append([]shownTable{t}, part.Tables...)
	}
	return part
}

// values lists a parameter's different values, in the order of the points.
func values(points []*traces.Point, param string) (texts []string) {
	seen := map[string]bool{}
	for _, p := range points {
		if text := p.Text(param); !seen[text] {
			texts, seen[text] = append(texts, text), true
		}
	}
	return texts
}

func listValues(texts []string) string {
	const most = 20
	if len(texts) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(texts[:most], ", "), len(texts)-most)
	}
	return strings.Join(texts, ", ")
}
