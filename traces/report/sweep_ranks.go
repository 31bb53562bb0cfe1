package report

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/airtime/airtime/models/record"
	"github.com/airtime/airtime/models/setting"
	"github.com/airtime/airtime/traces"
	"github.com/airtime/airtime/traces/report/internal/chart"
	"github.com/airtime/airtime/traces/stats"
)

// maxQuantiles is finer than a column of a paper can show.
const maxQuantiles = 500

// drawRanks draws the sorted values of a table's column.
func (s *sweep) drawRanks(f *figure, spec traces.Figure, groups []group) error {
	table, column, _ := strings.Cut(spec.Rank, ".")
	byRun, unfinished := map[string][]float64{}, false
	for _, g := range groups {
		for _, p := range g.points {
			unfinished = unfinished || len(p.Missing()) > 0
			for _, r := range p.Runs {
				byRun[r.ID] = nil
			}
		}
	}
	result, err := traces.Open(s.dir)
	if err != nil {
		return err
	}
	if !slices.Contains(result.Tables(), table) && !unfinished {
		return fmt.Errorf("%w; a table that is not always written needs trace", setting.Unknown("table", table, result.Tables()))
	}
	undefined, err := readColumn(result, table, column, byRun)
	if err != nil {
		return err
	}
	f.X, f.Y = rankAxis(table), naming(spec.Labels).axis(column)
	var t runCounts
	low, high := s.columnRange(table, column)
	for _, g := range groups {
		// A study's check leaves each series one point, or several spellings of it.
		p := g.points[0]
		var runs [][]float64
		for _, r := range p.Runs {
			if len(byRun[r.ID]) > 0 {
				runs = append(runs, byRun[r.ID])
			}
		}
		t.add(p, len(runs), 0)
		f.Series, f.keys = append(f.Series, chart.Series{Label: g.label, Kind: chart.Curve, Points: quantiles(runs, low, high)}), append(f.keys, g.key)
	}
	s.describe(f, t, spec, groups)
	f.caption = "Each run's measured values are sorted, and the runs compared at equal quantiles. " + f.caption
	if undefined > 0 {
		f.Caution = "Biased: rows without a value are left out"
		f.note("Rows without a value (%d) are left out, which biases the curves.", undefined)
	}
	return nil
}

// signed matches the columns of standard tables that can be negative: decibels and coordinates.
var signed = regexp.MustCompile(`_dbm?$|(^|_)[xyz]_m$`)

// columnRange knows only the standard tables.
func (s *sweep) columnRange(table, column string) (low, high float64) {
	switch {
	case !slices.Contains(s.design.StandardTables, table) || signed.MatchString(column):
		return math.Inf(-1), math.Inf(1)
	case column == "delivery_ratio":
		return 0, 1
	}
	return 0, math.Inf(1)
}

func rankAxis(table string) chart.Axis {
	return chart.Axis{Label: "Rank among " + table, Unit: "%", Column: "rank_percent"}
}

// readColumn adds a column's measured values to the runs that byRun has.
func readColumn(result *traces.Result, table, column string, byRun map[string][]float64) (undefined int, err error) {
	var numeric []string
	err = eachRow(result, table, func(r *row) {
		if numeric == nil {
			numeric = []string{}
			for _, c := range r.schema.Columns {
				if c.Type == record.Float || c.Type == record.Int {
					numeric = append(numeric, c.Name)
				}
			}
		}
		id := r.text("run_id")
		if known, wanted := byRun[id]; !wanted || !r.measured() {
			return
		} else if x := r.number(column); math.IsNaN(x) {
			undefined++
		} else {
			byRun[id] = append(known, x)
		}
	})
	switch {
	case err != nil || numeric == nil || slices.Contains(numeric, column):
		return undefined, err
	case len(numeric) == 0:
		return 0, fmt.Errorf("the table %s has no numbers", table)
	}
	return 0, setting.Unknown("column of numbers", column, numeric)
}

// quantiles sorts each run's values, and averages over the runs. It takes the
// nearest rank and never interpolates, so runs of one size give just their values.
func quantiles(runs [][]float64, low, high float64) (points []chart.Point) {
	n := 0
	for _, values := range runs {
		slices.Sort(values)
		n = min(max(n, len(values)), maxQuantiles)
	}
	samples := make([]float64, len(runs))
	for i := range n {
		for r, values := range runs {
			samples[r] = values[(2*i+1)*len(values)/(2*n)]
		}
		points = append(points, chart.Point{X: chart.Exact(100 * (float64(i) + 0.5) / float64(n)), Y: valueOf(stats.Mean(samples).Within(low, high)), Runs: len(runs)})
	}
	return points
}
