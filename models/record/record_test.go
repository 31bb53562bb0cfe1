package record_test

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/airtime/airtime/models/record"
)

type reading struct {
	Count int                `column:"count"`
	Level float64            `column:"level"`
	Peer  record.Maybe[int]  `column:"peer"`
	Good  record.Maybe[bool] `column:"good"`
	Note  string             `column:"note"`
}

var readings = record.Table[reading]{Name: "readings"}

func TestUndefinedIsNullAndZeroIsNot(t *testing.T) {
	sink := record.Memory{}
	r := record.NewRecorder(sink, nil)
	readings.Rows(r).Add(reading{Count: 99}) // not enabled yet
	readings.Enable(r)
	for i := range 3000 {
		readings.Rows(r).Add(reading{Count: i, Level: math.NaN()})
	}
	readings.Rows(r).Add(reading{0, 0, record.Some(0), record.Some(false), "x"})
	if err := r.Flush(); err != nil {
		t.Fatal(err)
	}
	if got := fmt.Sprint(sink["readings"][2999:]); got != "[map[count:2999] map[count:0 good:false level:0 note:x peer:0]]" {
		t.Error(got)
	}
}

func TestCustomTables(t *testing.T) {
	sink := record.Memory{}
	r := record.NewRecorder(sink, nil)
	readings.Enable(r)
	for _, c := range []struct {
		table, column string
		value         any
		want          string
	}{
		{"log", "a", 1.0, ""},
		{"log", "b", "", ""},
		{"log", "a", "one", "has type number"},
		{"log", "A", 1.0, "letter case"},
		{"log", "run_id", 1.0, "in use"},
		{"Log", "a", 1.0, "letter case"},
		{"../x", "a", 1.0, "not a valid name"},
		{"readings", "a", 1.0, "built-in"},
	} {
		err := r.Add(c.table, []record.Value{{Name: c.column, Value: c.value}})
		if (err == nil) != (c.want == "") || err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("%v: %v", c, err)
		}
	}
	if err := r.Flush(); err != nil || fmt.Sprint(sink["log"]) != "[map[a:1] map[b:]]" {
		t.Error(sink, err)
	}
}

type fullDisk struct{}

var errFull = errors.New("full")

func (fullDisk) Write(record.Schema, record.Batch) error { return errFull }

func TestASinkErrorIsReportedOnce(t *testing.T) {
	failures := 0
	r := record.NewRecorder(fullDisk{}, func(error) { failures++ })
	readings.Enable(r)
	for range 10_000 {
		readings.Rows(r).Add(reading{})
	}
	if err := r.Flush(); !errors.Is(err, errFull) || failures != 1 {
		t.Errorf("%v after %d failures", err, failures)
	}
}
