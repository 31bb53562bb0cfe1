package bindings

import (
	"slices"
	"testing"
)

func TestTheListedNamesAreRegisteredInThatOrder(t *testing.T) {
	var names []string
	for _, f := range Functions() {
		names = append(names, f.Name)
	}
	if len(slices.Compact(slices.Sorted(slices.Values(names)))) != len(names) {
		t.Errorf("a function is registered twice: %v", names)
	}
	for _, m := range models {
		names = append(names, m.name)
	}
	listed := slices.DeleteFunc(names, func(name string) bool { return !slices.Contains(order, name) })
	if !slices.Equal(listed, order) {
		t.Errorf("got %v, want %v", listed, order)
	}
}

func TestAnUnlistedNameFollowsItsFamily(t *testing.T) {
	want := []string{"sim.params", "sim.study", "sim.added", "study:grid", "node:charge", "node:added", "flow:stop", "added.first"}
	got := slices.Clone(want)
	slices.Reverse(got)
	slices.SortStableFunc(got, comparePlaces)
	if !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
