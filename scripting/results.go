package scripting

import (
	"context"
	"fmt"
	"math"
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/airtime/airtime/models/network"
	"github.com/airtime/airtime/models/node"
	"github.com/airtime/airtime/models/record"
	"github.com/airtime/airtime/traces"
)

const maxMetrics = 1000

// Columns of the table runs that bound the time measured.
const (
	measuredFrom  = "measured_from_ns"
	measuredUntil = "measured_until_ns"
)

// Save runs the scenario and publishes its result in the folder. On an error it
// discards the folder.
func (s *Scenario) Save(ctx context.Context, o Options, folder *traces.Folder) (*Outcome, error) {
	defer folder.Discard()
	o.Sink = folder.Sink
	outcome, err := s.Run(ctx, o)
	if err != nil {
		return nil, err
	}
	manifest := traces.Manifest{AirtimeVersion: Version, Scenario: s.Name, ScenarioText: s.Text, Inputs: outcome.Inputs}
	folder.KeepModules(outcome.modules)
	if err := folder.Commit(manifest, outcome.Row(o.Seed)); err != nil {
		return nil, &Failure{err}
	}
	return outcome, nil
}

// Row returns the run's row of the table runs.
func (o *Outcome) Row(seed uint64) traces.Run {
	return traces.Run{ID: o.RunID, Seed: seed, Status: "ok", Fingerprint: o.Fingerprint, Values: o.columns()}
}

// BlankRow returns the row of a run that has no outcome yet: its seed, its parameters
// and the ID of a run that reads no file, with the status failed.
func (s *Scenario) BlankRow(seed uint64, params []Param) traces.Run {
	row := traces.Run{ID: s.runID(seed, params, nil), Seed: seed, Status: "failed"}
	for _, p := range params {
		row.Values = append(row.Values, p.columns()...)
	}
	return row
}

// columns returns what the table runs holds beyond its fixed columns.
func (o *Outcome) columns() []record.Value {
	var columns []record.Value
	for _, p := range o.Params {
		columns = append(columns, p.columns()...)
	}
	for _, m := range o.Metrics {
		columns = append(columns, record.Value{Name: m.Name, Value: m.Value})
	}
	return append(columns, record.Value{Name: measuredFrom, Value: int64(o.From)}, record.Value{Name: measuredUntil, Value: int64(o.Until)})
}

// checkColumn refuses a name for a parameter or metric that the table runs could
// not hold beside its other columns.
func (r *run) checkColumn(name string) error {
	if err := record.CheckName(name); err != nil {
		return err
	}
	inUse := []string{"run_id", "seed", "status", "error", "fingerprint"}
	sofar := Outcome{Params: r.outcome.Params}
	sofar.Metrics = append(r.network.MetricNames(), r.metrics...)
	for _, column := range sofar.columns() {
		inUse = append(inUse, column.Name)
	}
	for _, other := range inUse {
		if err := record.CheckDistinct(name, other); err != nil {
			return fmt.Errorf("%w: parameters, metrics and the run's own columns share one table", err)
		}
	}
	return nil
}

func (r *run) simMetric(c call) int {
	name, value := c.text(1, "name"), math.NaN()
	switch v := c.L.Get(2).(type) {
	case lua.LNumber:
		if !math.IsInf(float64(v), 0) {
			value = float64(v)
		}
	case *lua.LNilType:
	default:
		c.wrong(2, name, "a number")
	}
	i := slices.IndexFunc(r.metrics, func(m network.Metric) bool { return m.Name == name })
	if i < 0 {
		if i = len(r.metrics); i == maxMetrics {
			c.failf("a run can have at most %d metrics; use sim.record for more", maxMetrics)
		}
		c.check(r.checkColumn(name))
		r.metrics = append(r.metrics, network.Metric{Name: name})
	}
	r.metrics[i].Value = value
	return 0
}

// metricsTable is what sim.run returns.
func (r *run) metricsTable() *lua.LTable {
	t := r.lua.L.NewTable()
	var names []string
	for _, m := range slices.Concat(r.outcome.Metrics, r.metrics) {
		if names = append(names, m.Name); !math.IsNaN(m.Value) {
			t.RawSetString(m.Name, lua.LNumber(m.Value))
		}
	}
	r.strict(t, "sim.run", "metric", func() []string { return names })
	return t
}

func (r *run) simRecord(c call) int {
	name, fields := c.text(1, "table"), c.table(2, "row")
	if !r.recorded[name] {
		c.check(traces.CheckTableName(name))
		for _, builtIn := range network.Traces() {
			c.check(record.CheckDistinct(name, builtIn))
		}
		r.recorded[name] = true
	}
	r.row = r.row[:0]
	for key, value := range pairs(fields) {
		column, ok := key.(lua.LString)
		if !ok {
			c.failf("every value of a row needs a column name, as in { time_s = sim.now() }")
		}
		r.row = append(r.row, record.Value{Name: string(column), Value: r.cell(c, string(column), value)})
	}
	c.check(r.recorder.Add(name, r.row))
	return 0
}

func (r *run) cell(c call, column string, value lua.LValue) any {
	switch v := value.(type) {
	case lua.LNumber:
		return float64(v)
	case lua.LString:
		return string(v)
	case lua.LBool:
		return bool(v)
	}
	switch object := r.objects.behind(value).(type) {
	case *node.Node:
		return int64(object.ID)
	case *network.Flow:
		return int64(object.ID())
	}
	c.failf("%s: a column cannot hold a %s", column, value.Type())
	return nil
}
