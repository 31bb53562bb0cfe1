package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/airtime/airtime/traces"
	"github.com/airtime/airtime/traces/report/internal/unit"
)

// run is a single run that is being reported.
type run struct {
	*traces.Result
	// from and until bound the time measured, in nanoseconds.
	from, until int64
	nodes       []node
	cells       [][][2]float64
}

// Run reports on the single run in dir. The replay starts at replayFrom or, if that
// is nil, when the warm-up ends.
func Run(dir string, replayFrom *time.Duration) (*Written, error) {
	result, err := traces.Open(dir)
	if err != nil {
		return nil, err
	}
	m := result.Manifest()
	if m.Sweep != nil {
		_, damage := traces.ReadSweepManifest(dir)
		return nil, cmp.Or(damage, fmt.Errorf("%s holds a sweep, and no single run", dir))
	}
	r, o, p := &run{Result: result}, newOutput(dir), &page{Title: m.Scenario}
	numbers := section{Title: "Parameters and metrics"}
	err = eachRow(result, "runs", func(row *row) {
		r.from, r.until = row.integer("measured_from_ns"), row.integer("measured_until_ns")
		p.Subtitle = fmt.Sprintf("One run with seed %d, measured from %s to %s. Fingerprint %s. Airtime %s.",
			row.integer("seed"), seconds(r.from), seconds(r.until), cmp.Or(row.text("fingerprint"), "none"), m.AirtimeVersion)
		if row.text("status") != "ok" {
			p.Warnings = append(p.Warnings, "The run failed: "+row.text("error"))
		}
		numbers.Tables = runTables(row)
	})
	if err == nil {
		err = r.readNodes()
	}
	if err != nil {
		return nil, err
	}
	figures := section{Title: "Figures"}
	for _, build := range runFigures {
		if f, err := build(r); err != nil {
			return nil, err
		} else if f != nil {
			figures.Figures = append(figures.Figures, o.draw(f))
		}
	}
	for _, hint := range [][2]string{{"packets", "the delay of each packet"}, {"energy", "energy by state"}, {"frames", "a timeline and a replay"}} {
		if !slices.Contains(r.Tables(), hint[0]) {
			figures.Text = append(figures.Text, fmt.Sprintf("Run with --trace %s for %s.", hint[0], hint[1]))
		}
	}
	if r.nodes != nil {
		p.add(figures)
	}
	if slices.Contains(r.Tables(), "frames") {
		part, err := r.replay(replayFrom)
		if err != nil {
			return nil, err
		}
		p.add(part)
	} else if replayFrom != nil {
		o.Warnings = append(o.Warnings, "the run has no replay, which needs --trace frames")
	}
	p.add(numbers)
	p.add(sources(m, m.Inputs, result.Modules()))
	return o.finish(p)
}

func seconds(ns int64) string { return strconv.FormatFloat(float64(ns)/1e9, 'f', -1, 64) + " s" }

// runTables lists the columns of runs. The parameters come before the first
// standard metric; nothing else in a single run's folder tells the two apart.
func runTables(r *row) []shownTable {
	fixed := []string{"run_id", "seed", "status", "error", "fingerprint", "measured_from_ns", "measured_until_ns"}
	firstMetric, hasMetrics := r.columns["throughput_bps"]
	tables := []shownTable{{Prose: true}}
	if hasMetrics {
		tables = []shownTable{{Title: "Parameters", Prose: true}, {Title: "Metrics"}}
	}
	for i, column := range r.schema.Columns {
		if slices.Contains(fixed, column.Name) {
			continue
		}
		t, x, text := &tables[0], r.number(column.Name), "undefined"
		switch value := r.batch.Vectors[i].At(column.Type, r.index); {
		case hasMetrics && i >= firstMetric:
			_, u := unit.Split(column.Name)
			t, text = &tables[1], u.Format(x, math.NaN())
		case !math.IsNaN(x):
			text = unit.Number(x, 12)
		case value != nil:
			text = fmt.Sprint(value)
		}
		t.Rows = append(t.Rows, []string{column.Name, text})
	}
	return slices.DeleteFunc(tables, func(t shownTable) bool { return t.Rows == nil })
}
