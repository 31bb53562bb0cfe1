package scripting_test

import (
	"fmt"
	"reflect"
	"slices"
	"testing"

	"github.com/airtime/airtime/models/setting"
	"github.com/airtime/airtime/scripting"
)

// A new setting fails this test until settings.lua has a value for it.
func TestEverySettingMovesSomething(t *testing.T) {
	types := map[string]reflect.Type{}
	for _, model := range scripting.Catalog().Models() {
		types[model.Name] = model.Type
	}
	for _, f := range scripting.Functions() {
		if slices.Contains([]string{"sim.channel", "sim.nodes", "sim.routing", "sim.run", "node:tune"}, f.Name) {
			types[f.Name] = f.Settings
		}
	}
	// A rule that stays at one end of a range has no use for the other, but to check it.
	onlyChecked := []string{"power_control.max_power min_power", "power_control.min_target max_target"}

	for model, settings := range types {
		t.Run(model, func(t *testing.T) {
			t.Parallel()
			for _, field := range setting.Fields(settings) {
				outcome := func(changed string) string {
					set := map[string]string{"model": model, "setting": field.Name, "changed": changed}
					got := attempt(t, "testdata/settings.lua", scripting.Options{Seed: 1, Set: set})
					if got.err != nil {
						if changed == "false" || !slices.Contains(onlyChecked, model+" "+field.Name) {
							t.Errorf("%s: %v", field.Name, got.err)
						}
						return got.err.Error()
					}
					return fmt.Sprint(got.Fingerprint, got.Metrics, got.tables["positions"])
				}
				if outcome("false") == outcome("true") {
					t.Errorf("%s changes nothing", field.Name)
				}
			}
		})
	}
}
