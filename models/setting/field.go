package setting

import (
	"cmp"
	"reflect"
	"strings"
	"sync"

	"github.com/airtime/airtime/models/geo"
	"github.com/airtime/airtime/models/units"
)

// Field describes one setting, as its tags declare it.
type Field struct {
	Name, Help    string
	Default, Auto string
	Low, High     string
	Choices       []string
	Required      bool
	Positional    bool
	// Type is the field's type, less any pointer.
	Type reflect.Type

	index     []int
	short     string
	low, high *float64
	preset    reflect.Value // Default, decoded
}

var (
	fileType  = reflect.TypeFor[File]()
	pointType = reflect.TypeFor[geo.Point]()
)

// declared remembers Fields' results, which depend on the type alone.
var declared sync.Map

// Fields lists the settings of a struct type. It panics if a tag is malformed.
func Fields(t reflect.Type) []Field {
	if known, ok := declared.Load(t); ok {
		return known.([]Field)
	}
	var fields []Field
	for _, f := range reflect.VisibleFields(t) {
		if f.Tag.Get("name") != "" {
			fields = append(fields, declare(f))
		}
	}
	declared.Store(t, fields)
	return fields
}

func declare(sf reflect.StructField) Field {
	tag := sf.Tag.Get
	f := Field{
		Name: tag("name"), Help: tag("help"), Default: tag("default"), Auto: tag("auto"),
		Required: tag("required") == "true", Positional: tag("positional") == "true",
		Type: sf.Type, index: sf.Index, short: tag("short"),
	}
	if f.Type.Kind() == reflect.Pointer {
		f.Type = f.Type.Elem()
	}
	if choices := tag("choices"); choices != "" {
		f.Choices = strings.Split(choices, ",")
	}
	literal := func(t reflect.Type, text string) reflect.Value {
		v := reflect.New(t).Elem()
		if err := (Decoder{}).value(v, &f, text); err != nil {
			panic("setting: tag of " + sf.Name + ": " + err.Error())
		}
		return v
	}
	bound := func(text string) *float64 {
		if text == "" {
			return nil
		}
		t := f.Type
		for t.Kind() == reflect.Slice {
			t = t.Elem()
		}
		return new(magnitude(literal(t, text)))
	}
	f.Low, f.High, _ = strings.Cut(tag("range"), "..")
	f.low, f.high = bound(f.Low), bound(f.High)
	if f.Default != "" {
		f.preset = literal(sf.Type, f.Default)
	}
	return f
}

func magnitude(v reflect.Value) float64 {
	if v.CanInt() {
		return float64(v.Int())
	}
	return v.Float()
}

// Defaults returns the settings that a script gets when it gives none. Go
// programs start from it too, since a struct's zero value is seldom valid.
func Defaults[T any]() T {
	var settings T
	preset(reflect.ValueOf(&settings).Elem())
	return settings
}

func preset(settings reflect.Value) {
	for _, f := range Fields(settings.Type()) {
		if f.preset.IsValid() {
			settings.FieldByIndex(f.index).Set(f.preset)
		}
	}
}

// Range says in words which values are allowed, or is empty if any is.
func (f Field) Range() string {
	switch {
	case f.Choices != nil:
		return `"` + strings.Join(f.Choices, `", "`) + `"`
	case f.Low != "" && f.High != "":
		return f.Low + " to " + f.High
	case f.Low != "":
		return f.Low + " or more"
	case f.High != "":
		return f.High + " or less"
	}
	return ""
}

// kindOf names a type as a script's author would.
func (c *Catalog) kindOf(t reflect.Type) string {
	if d := units.DimensionOf(t); d != nil {
		return d.Name
	}
	switch t {
	case fileType:
		return "file path"
	case pointType:
		return "point {x, y} or {x, y, z}"
	}
	switch t.Kind() {
	case reflect.Bool:
		return "true or false"
	case reflect.Int:
		return "whole number"
	case reflect.Float64:
		return "number"
	case reflect.String:
		return "text"
	case reflect.Slice:
		return "list of " + c.kindOf(t.Elem())
	case reflect.Interface:
		if models := c.fitting(t); len(models) > 0 {
			return strings.Join(models, ", ")
		}
		return cmp.Or(strings.ToLower(t.Name()), "value")
	}
	return "table"
}

// Kind says in words what a field takes. For a model it lists those that fit.
func (c *Catalog) Kind(f Field) string { return c.kindOf(f.Type) }
