package design

import (
	"errors"
	"fmt"

	"github.com/airtime/airtime/models/setting"
	"github.com/airtime/airtime/scripting/internal/param"
)

// named returns the entries of a table of name = value, which may be nil.
func named(given any) ([]setting.Pair, error) {
	table, ok := given.(setting.Table)
	if given != nil && !ok || len(table.Items) > 0 {
		return nil, errors.New("expected a table of name = value")
	}
	return table.Pairs, nil
}

// itemsOf returns the items of a list, or else the one value given.
func itemsOf(given any) []any {
	if list, ok := given.(setting.Table); ok && len(list.Pairs) == 0 {
		return list.Items
	}
	return []any{given}
}

func valueText(name string, value any) (string, error) {
	switch value.(type) {
	case float64, string, bool:
		return param.Param{}.Format(value), nil
	}
	return "", fmt.Errorf("%s: expected a number, text or a boolean", name)
}

// textsOf reads a table of name = value.
func textsOf(given any) (map[string]string, error) {
	pairs, err := named(given)
	if err != nil {
		return nil, err
	}
	texts := map[string]string{}
	for _, pair := range pairs {
		if texts[pair.Key], err = valueText(pair.Key, pair.Value); err != nil {
			return nil, err
		}
	}
	return texts, nil
}

// axes reads a table of parameters, each with one value or, if many is set, with
// a list or a range.
func (ps *pointSet) axes(given any, many bool) ([]axis, error) {
	pairs, err := named(given)
	if err != nil {
		return nil, err
	}
	axes := make([]axis, len(pairs))
	for i, pair := range pairs {
		if axes[i], err = ps.axisOf(pair, many); err != nil {
			return nil, err
		}
	}
	return axes, nil
}

func (ps *pointSet) axisOf(pair setting.Pair, many bool) (axis, error) {
	items := []any{pair.Value}
	if many {
		items = itemsOf(pair.Value)
	}
	var texts []string
	for _, item := range items {
		text, err := valueText(pair.Key, item)
		if err != nil {
			return axis{}, err
		}
		texts = append(texts, text)
	}
	return ps.axis(pair.Key, many, texts...)
}

func orZero[T any](p *T) (v T) {
	if p != nil {
		v = *p
	}
	return v
}
