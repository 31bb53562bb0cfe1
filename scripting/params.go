package scripting

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/airtime/airtime/models/record"
	"github.com/airtime/airtime/models/setting"
	"github.com/airtime/airtime/models/units"
	"github.com/airtime/airtime/scripting/internal/lua51"
	"github.com/airtime/airtime/traces"
)

// Param is one of a script's parameters. Its values are all of one type: float64,
// string or bool.
type Param struct {
	Name           string
	Value, Default any
	// Choices, if there are any, are the only values allowed.
	Choices []any
	Help    string
}

// String is "name=value", as --set takes it.
func (p Param) String() string { return p.Name + "=" + p.Format(p.Value) }

// Format writes one of the parameter's values so that Parse reads it back.
func (Param) Format(value any) string {
	x, isNumber := value.(float64)
	switch {
	case !isNumber:
		return fmt.Sprint(value)
	case math.IsInf(x, 0):
		return lua51.FormatNumber(x)
	case x == math.Trunc(x) && math.Abs(x) < 1e15:
		return strconv.FormatFloat(x, 'f', 0, 64)
	}
	return strconv.FormatFloat(x, 'g', -1, 64)
}

// Parse reads a value for the parameter from text, as on a command line.
func (p Param) Parse(text string) (any, error) {
	var value any = text
	switch preset := p.Default.(type) {
	case float64:
		x, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
		if err != nil || math.IsNaN(x) {
			// A unit cannot be honoured: only the script knows what its number means.
			return nil, fmt.Errorf("%q is not a plain number, as the default of %s is (%v)", text, p.Name, preset)
		}
		if value = x; x == 0 {
			value = 0.0 // and not -0
		}
	case bool:
		b, err := strconv.ParseBool(text)
		if err != nil {
			return nil, fmt.Errorf("%q is not true or false", text)
		}
		value = b
	case string:
		if want, got := units.Recognize(preset), units.Recognize(text); want != nil && got != nil && want != got {
			return nil, fmt.Errorf("%q is a %s, but the default of %s is a %s (%q)", text, got.Name, p.Name, want.Name, preset)
		}
	}
	value = p.asChoice(value)
	return value, p.allows(value)
}

// asChoice returns a value as the choices spell it, if it is one of them.
func (p Param) asChoice(value any) any {
	if len(p.Choices) == 0 || slices.Contains(p.Choices, value) {
		return value
	}
	d := p.declaration()
	wanted := d.Canonical(p.Format(value))
	for _, choice := range p.Choices {
		if d.Canonical(p.Format(choice)) == wanted {
			return choice
		}
	}
	return value
}

func (p Param) allows(value any) error {
	if p.Choices == nil || slices.Contains(p.Choices, value) {
		return nil
	}
	choices := make([]string, len(p.Choices))
	for i, choice := range p.Choices {
		choices[i] = p.Format(choice)
	}
	return setting.Unknown("value", p.Format(value), choices)
}

// declaration returns the parameter as a design has it.
func (p Param) declaration() traces.Param {
	return traces.Param{Name: p.Name, Type: record.Value{Value: p.Default}.Type().String(), Default: p.Format(p.Default), Help: p.Help}
}

func (p Param) columns() []record.Value { return traces.ParamColumns(p.Name, p.Value, p.Default) }

func (r *run) simParams(c call) int {
	if r.declared || len(r.recorded) > 0 || r.stage != settingUp {
		c.failf("a script calls it once, before sim.run and sim.record")
	}
	given, ok := c.settings().(setting.Table)
	if !ok || len(given.Items) > 0 {
		c.failf("expected a table of name = default")
	}
	r.declared = true
	values := r.lua.L.NewTable()
	for _, pair := range given.Pairs {
		p, err := r.declare(pair.Key, pair.Value)
		if err != nil {
			c.failf("%s: %w", pair.Key, err)
		}
		if text, ok := r.options.Set[p.Name]; ok {
			if p.Value, err = p.Parse(text); err != nil {
				r.fail(fmt.Errorf("--set %s: %w", p.Name, err))
				c.fail(err)
			}
		}
		for _, column := range p.columns() {
			c.check(r.checkColumn(column.Name))
		}
		r.outcome.Params = append(r.outcome.Params, p)
		values.RawSetString(p.Name, toLua(p.Value))
	}
	if err := r.requireParams(); err != nil {
		r.fail(err)
		c.fail(err)
	}
	c.reach(toParams)
	r.strict(values, "sim.params", "parameter", r.paramNames)
	return c.give(values)
}

func (r *run) declare(name string, given any) (Param, error) {
	var long struct {
		Default any    `name:"default" positional:"true" required:"true" help:"the value unless another is set"`
		Choices []any  `name:"choices"`
		Help    string `name:"help"`
	}
	if err := r.decoder.Decode(&long, given); err != nil {
		return Param{}, err
	}
	p := Param{name, long.Default, long.Default, long.Choices, long.Help}
	for _, v := range append([]any{p.Default}, p.Choices...) {
		if t := (record.Value{Value: v}).Type(); t == 0 || t != (record.Value{Value: p.Default}).Type() {
			return p, errors.New("its values must be all numbers, all text or all booleans")
		}
	}
	return p, p.allows(p.Default)
}

func (r *run) paramNames() []string {
	names := make([]string, len(r.outcome.Params))
	for i, p := range r.outcome.Params {
		names[i] = p.Name
	}
	return names
}

// requireParams refuses to go on while a value was set for a parameter that the
// script has not declared.
func (r *run) requireParams() error {
	if r.options.study != nil {
		return nil // the other names are its scenario's
	}
	names := r.paramNames()
	for _, name := range slices.Sorted(maps.Keys(r.options.Set)) {
		if !slices.Contains(names, name) {
			return fmt.Errorf("--set: %w", setting.Unknown("parameter", name, names))
		}
	}
	return nil
}

func (r *run) simQuantity(c call) int {
	text := r.lua.ToString(c.L, c.L.Get(1))
	dimension := units.Recognize(text)
	if dimension == nil {
		return c.give(toLua(c.number(1, "quantity")))
	}
	x, err := dimension.Parse(text)
	c.check(err)
	return c.give(toLua(x))
}
