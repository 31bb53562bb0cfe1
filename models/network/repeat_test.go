package network_test

import (
	"fmt"
	"maps"
	"reflect"
	"slices"
	"testing"

	"github.com/airtime/airtime/models/record"
)

func TestOneFingerprintPerSeed(t *testing.T) {
	for shape := range uint64(20) {
		p := draw(shape)
		first, tables := p.execute(t)
		if again, same := p.execute(t); again.Fingerprint != first.Fingerprint || !reflect.DeepEqual(tables, same) {
			t.Errorf("shape %d: a repeat differs", shape)
		}
		// The results are compared as text, in which NaN equals itself.
		p.traces = nil
		if untraced, _ := p.execute(t); fmt.Sprint(untraced) != fmt.Sprint(first) {
			t.Errorf("shape %d: tracing changes the result", shape)
		}
		p.seed++
		if other, _ := p.execute(t); first.Flows > 0 && other.Fingerprint == first.Fingerprint {
			t.Errorf("shape %d: another seed has the same fingerprint", shape)
		}
	}
}

// world lists the positions and arrivals of the nodes after the first so many.
// Saturated flows, with their odd sizes, follow the MAC and are left out.
func world(tables record.Memory, skip int) map[string]int {
	facts := map[string]int{}
	for _, r := range tables["positions"] {
		if id := number(r, "node_id") - float64(skip); id > 0 {
			facts[fmt.Sprint("position", id, r["time_ns"], r["x_m"], r["y_m"])]++
		}
	}
	for _, r := range tables["packets"] {
		if id := number(r, "source_id") - float64(skip); id > 0 && r["size_bytes"].(int64)%2 == 0 {
			facts[fmt.Sprint("arrival", id, r["created_ns"], r["size_bytes"])]++
		}
	}
	return facts
}

func TestSchemesAreComparedOnTheSameWorld(t *testing.T) {
	for shape := range uint64(20) {
		p := draw(shape)
		result, tables := p.execute(t)

		otherMAC := p
		otherMAC.mac.CWMin, otherMAC.mac.RTS, otherMAC.mac.Capacity = new(63), new(!*p.mac.RTS), 3
		other, changed := otherMAC.execute(t)
		if !maps.Equal(world(tables, 0), world(changed, 0)) {
			t.Errorf("shape %d: the MAC's settings moved a position or an arrival", shape)
		}
		if result.Flows > 0 && other.Fingerprint == result.Fingerprint {
			t.Errorf("shape %d: the MAC's settings had no effect", shape)
		}

		larger := p
		larger.counts[0]++
		_, changed = larger.execute(t)
		if !maps.Equal(world(tables, p.counts[0]), world(changed, larger.counts[0])) {
			t.Errorf("shape %d: a node added to the first group moved the second", shape)
		}
		newcomer := func(r row) bool { return int(number(r, "node_id")) > p.counts[0] }
		if !reflect.DeepEqual(slices.DeleteFunc(tables["positions"], newcomer), slices.DeleteFunc(changed["positions"], newcomer)) {
			t.Errorf("shape %d: a node added to the first group moved the others in it", shape)
		}
	}
}
