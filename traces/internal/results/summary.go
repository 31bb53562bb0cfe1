package results

import (
	"io"
	"slices"
	"strings"

	"github.com/airtime/airtime/models/record"
	"github.com/airtime/airtime/traces/internal/columnar"
	"github.com/airtime/airtime/traces/internal/layout"
)

// statistics are the columns of summary.parquet that follow the parameters. Those
// of comparisons are there only if the design has a baseline.
func statistics(baseline bool) []record.Column {
	var columns []record.Column
	add := func(t record.Type, names ...string) {
		for _, name := range names {
			columns = append(columns, record.Column{Name: name, Type: t})
		}
	}
	add(record.String, "metric")
	add(record.Int, "count", "failed")
	add(record.Float, "mean", "ci_low", "ci_high")
	if baseline {
		add(record.Int, "pairs")
		add(record.Float, "difference", "difference_low", "difference_high", "ratio", "ratio_low", "ratio_high")
	}
	add(record.Int, "undefined_runs")
	add(record.Bool, "mean_biased")
	if baseline {
		add(record.Bool, "comparison_biased")
	}
	return columns
}

func summaryColumns(params []record.Column, baseline bool) []record.Column {
	own, columns := statistics(baseline), slices.Clone(params)
	for i := range columns {
		taken := func(c record.Column) bool { return strings.EqualFold(c.Name, columns[i].Name) }
		for slices.ContainsFunc(own, taken) || columns[i].Name != params[i].Name && slices.ContainsFunc(params, taken) {
			columns[i].Name = "param_" + columns[i].Name
		}
	}
	return append(columns, own...)
}

// WriteSummary writes summary.parquet: a row for each point and metric.
func WriteSummary(out io.Writer, s *Sweep) error {
	d := s.Manifest.Sweep
	params := layout.ColumnsOfParams(d)
	columns := summaryColumns(params, len(d.Baseline) > 0)
	writer := columnar.NewKeyless(out, record.Schema{Name: layout.SummaryTable, Columns: columns})
	for points := range slices.Chunk(s.Points, 256) {
		batch := record.Batch{Vectors: make([]record.Vector, len(columns))}
		for _, p := range points {
			values := make([]any, len(params), len(params)+len(columns))
			for _, param := range d.Params {
				for _, v := range layout.ColumnsOfValue(param, p.Text(param.Name)) {
					values[columnar.ColumnIndex(params, v.Name)] = v.Value
				}
			}
			for _, metric := range s.Metrics {
				row := p.appendStatistics(values, metric)
				for c, column := range columns {
					batch.Vectors[c].Append(column.Type, row[c])
				}
				batch.Rows++
			}
		}
		if err := writer.Copy(batch); err != nil {
			return err
		}
	}
	return writer.Close()
}

func (p *Point) appendStatistics(row []any, metric string) []any {
	mean, difference, ratio := p.Mean(metric), p.Difference(p.Baseline, metric), p.Ratio(p.Baseline, metric)
	row = append(row, metric, int64(mean.Count), int64(p.Failed()), mean.Value, mean.Low, mean.High)
	if len(p.sweep.Manifest.Sweep.Baseline) > 0 {
		row = append(row, int64(difference.Count), difference.Value, difference.Low, difference.High, ratio.Value, ratio.Low, ratio.High)
	}
	undefined := p.Undefined(metric)
	return append(row, int64(undefined), mean.Count > 0 && undefined > 0, difference.Count > 0 && undefined+p.Baseline.Undefined(metric) > 0)
}
