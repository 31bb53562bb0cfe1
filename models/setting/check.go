package setting

import (
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"

	"github.com/airtime/airtime/models/geo"
)

var errNaN = errors.New("NaN (not a number) is not allowed")

// Check holds a settings struct to its tags and its Validate method, and
// likewise every model within it.
func Check(settings any) error { return check(reflect.ValueOf(settings), &Field{}) }

func check(v reflect.Value, f *Field) error {
	switch {
	case !v.IsValid():
		if f.Required {
			return fmt.Errorf("it is required (%s)", f.Help)
		}
	case v.Type() == reflect.TypeFor[any]():
		// It is the owner's to interpret.
	case v.Kind() == reflect.Pointer || v.Kind() == reflect.Interface:
		return check(v.Elem(), f)
	case v.CanInt() || v.CanFloat():
		return checkNumber(v, f)
	case v.Kind() == reflect.String:
		if f.Choices != nil && !slices.Contains(f.Choices, v.String()) {
			return Unknown("value", v.String(), f.Choices)
		}
	case v.Kind() == reflect.Slice:
		for i := range v.Len() {
			if err := check(v.Index(i), f); err != nil {
				return fmt.Errorf("item %d: %w", i+1, err)
			}
		}
	case v.Type() == pointType:
		if p := v.Interface().(geo.Point); !p.Valid() {
			return fmt.Errorf("{%g, %g, %g} is out of range: coordinates lie within ±%g m", p.X, p.Y, p.Z, geo.Extent)
		}
	case v.Kind() == reflect.Struct:
		return checkStruct(v)
	}
	return nil
}

func checkStruct(v reflect.Value) error {
	fields := Fields(v.Type())
	for i := range fields {
		if err := check(v.FieldByIndex(fields[i].index), &fields[i]); err != nil {
			return fmt.Errorf("%s: %w", fields[i].Name, err)
		}
	}
	if settings, ok := v.Interface().(interface{ Validate() error }); ok {
		return settings.Validate()
	}
	return nil
}

func checkNumber(v reflect.Value, f *Field) error {
	x := magnitude(v)
	// The slack lets "100mW" meet a bound of "20dBm".
	slack := 1e-12 * math.Abs(x)
	switch {
	case math.IsNaN(x):
		return errNaN
	case math.IsInf(x, 0) && (f.high == nil || *f.high != x):
		return errors.New("it must be finite")
	case f.low != nil && x+slack < *f.low, f.high != nil && x-slack > *f.high:
		return fmt.Errorf("%v is out of range; allowed: %s", v.Interface(), f.Range())
	}
	return nil
}
