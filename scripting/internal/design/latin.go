package design

import (
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"
	"gonum.org/v1/gonum/stat/sampleuv"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/setting"
	"github.com/airtime/airtime/scripting/internal/design/span"
)

// Latin describes a Latin hypercube sample.
type Latin struct {
	Samples int `name:"samples" required:"true" range:"1..1000000" help:"number of points"`
	Vary    any `name:"vary" required:"true" help:"a table that gives parameters a list of values, or a range such as \"1..5\", \"1Mbps..9Mbps:log\" or \"10..99:int\""`
	Grid    any `name:"grid" auto:"none" help:"a table as study:grid takes, at each of whose points the same samples are run"`
	Seed    int `name:"seed" default:"1" range:"0.." help:"chooses the samples"`
}

// AddLatin adds the points of a sample.
func (st *Study) AddLatin(s Latin) error {
	vary, err := named(s.Vary)
	if err != nil {
		return err
	}
	grid, err := st.space.axes(s.Grid, true)
	if err != nil {
		return err
	}
	if len(vary) == 0 {
		return errors.New("vary names no parameter")
	}
	samples := make([][]axis, s.Samples)
	for _, pair := range vary {
		if slices.ContainsFunc(grid, func(a axis) bool { return st.space.params[a.param].Name == pair.Key }) {
			return fmt.Errorf("%s is in both vary and grid", pair.Key)
		}
		quantile, err := st.space.quantile(pair)
		if err != nil {
			return err
		}
		// With a stream for each parameter, adding one moves no other's samples.
		source := engine.NewStream(uint64(s.Seed), "study", "latin "+pair.Key)
		fractions := make([]float64, s.Samples)
		sampleuv.LatinHypercube{Q: distuv.UnitUniform, Src: source}.Sample(fractions)
		for i, u := range fractions {
			a, err := st.space.axis(pair.Key, false, quantile(u))
			if err != nil {
				return err
			}
			samples[i] = append(samples[i], a)
		}
	}
	for _, axes := range samples {
		if err := st.space.addGrid(append(axes, grid...)...); err != nil {
			return err
		}
	}
	return nil
}

// quantile returns what gives the value at a fraction of a parameter's list or range.
func (ps *pointSet) quantile(pair setting.Pair) (func(float64) string, error) {
	if _, isList := pair.Value.(setting.Table); isList {
		a, err := ps.axisOf(pair, true)
		if err != nil {
			return nil, err
		}
		return func(u float64) string { return a.values[min(int(u*float64(len(a.values))), len(a.values)-1)] }, nil
	}
	text, err := valueText(pair.Key, pair.Value)
	if err != nil {
		return nil, err
	}
	var quantile func(float64) string
	s, err := span.Parse(text)
	if err == nil && s == nil {
		err = errors.New(`expected a list, or a range such as "1..5"`)
	} else if err == nil {
		quantile, err = s.Quantile()
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", pair.Key, err)
	}
	return quantile, nil
}
