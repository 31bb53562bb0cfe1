package setting

import (
	"reflect"
	"slices"
)

// Changed returns those of the named settings that differ from their defaults, so
// that a model can warn of the ones that it will not use.
func Changed(settings any, names ...string) (changed []string) {
	v := reflect.ValueOf(settings)
	for _, f := range Fields(v.Type()) {
		if !slices.Contains(names, f.Name) {
			continue
		}
		value := v.FieldByIndex(f.index)
		if f.preset.IsValid() && !reflect.DeepEqual(value.Interface(), f.preset.Interface()) || !f.preset.IsValid() && !value.IsZero() {
			changed = append(changed, f.Name)
		}
	}
	return changed
}
