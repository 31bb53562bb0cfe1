// Package param is a script's parameter: its values, and how they are written as text. Runs
// and the design of studies share it. It imports models, traces, and lua51 for its numbers.
//
// Param is public as scripting.Param, and so is any method that it gains.
package param

import (
	"errors"
	"fmt"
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

// New returns a parameter that has its default value.
func New(name string, preset any, choices []any, help string) (Param, error) {
	p := Param{Name: name, Value: preset, Default: preset, Choices: choices, Help: help}
	for _, v := range append([]any{preset}, choices...) {
		if t := (record.Value{Value: v}).Type(); t == 0 || t != (record.Value{Value: preset}).Type() {
			return p, errors.New("its values must be all numbers, all text or all booleans")
		}
	}
	return p, p.allows(preset)
}

// Names lists the names of some parameters.
func Names(params []Param) []string {
	names := make([]string, len(params))
	for i, p := range params {
		names[i] = p.Name
	}
	return names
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
			// A value with a unit cannot be converted, since the default names no unit.
			return nil, fmt.Errorf("%q is not a plain number, as the default of %s is (%v)", text, p.Name, preset)
		}
		value = x
		if x == 0 {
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
	d := Declaration(p)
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

// Declaration returns a parameter as a design has it.
func Declaration(p Param) traces.Param {
	return traces.Param{Name: p.Name, Type: record.Value{Value: p.Default}.Type().String(), Default: p.Format(p.Default), Help: p.Help}
}

// Columns returns a parameter as the table runs has it.
func Columns(p Param) []record.Value { return traces.ParamColumns(p.Name, p.Value, p.Default) }
