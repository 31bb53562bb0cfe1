package traffic_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/airtime/airtime/models/input"
	"github.com/airtime/airtime/models/setting"
	"github.com/airtime/airtime/models/traffic"
	"github.com/airtime/airtime/models/units"
)

func TestTracesOfOtherTools(t *testing.T) {
	const (
		frames = "time,size\n0,500\n0.12,900\n0.04,130"
		plain  = "[{0s 500} {40ms 900}]"
	)
	for _, c := range []struct {
		text          string
		trace         traffic.Trace
		want, warning string
	}{
		{frames, traffic.Trace{}, `f:4: time goes back by 80ms; set order = "coding"`, ""},
		{frames, traffic.Trace{Order: new("coding")}, "[{0s 500} {40ms 900} {120ms 130}]", ""},
		{frames, traffic.Trace{Order: new("time")}, "[{0s 500} {40ms 130} {120ms 900}]", ""},
		{frames, traffic.Trace{Intervals: new(true)}, "[{0s 500} {120ms 900} {160ms 130}]", ""},
		{"time,size\n0,500\n1,900", traffic.Trace{Split: new(units.Size(450))}, "[{0s 450} {0s 50} {1s 450} {1s 450}]", ""},

		{"0.02 200\n0.02 200", traffic.Trace{}, "[{20ms 200} {20ms 200}]", "f:1: 2 of 2 packets have the time 20ms, and are sent at once; set intervals"},
		{"0.02 200\n0.02 200", traffic.Trace{Intervals: new(false)}, "[{20ms 200} {20ms 200}]", ""},
		{"0.02 200\n0.02 200", traffic.Trace{Intervals: new(true)}, "[{20ms 200} {40ms 200}]", ""},
		{"Inter-arrival time (ms),size\n20,1\n20,2", traffic.Trace{}, "[{20ms 1} {40ms 2}]", ""},
		{"frame.time_delta\tframe.time_delta_displayed\tframe.len\n0.1\t1\t1\n0.1\t1\t2", traffic.Trace{}, "[{1s 1} {2s 2}]", ""},
		{"time,delta,size\n0,7,500\n0.04,7,900", traffic.Trace{}, plain, ""},
		{"gap,size\n1,1\n-1,1", traffic.Trace{}, "f:3: the interval is -1 s", ""},

		{"frame.time_epoch,frame.len\n1700000000.000000001,500\n1700000000.040000001,900", traffic.Trace{}, plain, ""},
		{"time,size\n1700000000.1,500\n1700000000.14,900", traffic.Trace{TimeZero: "first"}, plain, ""},
		{"frame.time\tframe.len\nMay  1, 2024 10:00:00.000000000 UTC\t500\nMay  1, 2024 10:00:00.040000000 UTC\t900", traffic.Trace{}, plain, ""},
		{"Time,Length\n14:30:00.00,500\n14:30:00.04,900", traffic.Trace{}, "{52200s 500}", "like a time of day"},
		{"packet,0.000000,500,K__\npacket,0.040000,900,___", traffic.Trace{}, plain, ""},
		{"pts,pts_time,dts_time,size\n0,0,-0.08,500\n9,0.12,-0.04,900", traffic.Trace{}, `set time_zero = "first"`, ""},
		{"pts,pts_time,dts_time,size\n0,0,-0.08,500\n9,0.12,-0.04,900", traffic.Trace{TimeZero: "first"}, plain, ""},
		{"1 I 0 4000\n2 P 40 7200", traffic.Trace{Hints: input.Hints{Columns: []string{"", "", "time (ms)", "bits"}}}, plain, ""},
	} {
		warnings, got := "", ""
		c.trace.File = traceOf(c.text).File
		c.trace.File.Shared = &setting.Shared{Warn: func(message string) { warnings += message }}
		source, err := c.trace.New(nil)
		got = fmt.Sprint(err)
		if err == nil {
			got = strings.ReplaceAll(fmt.Sprintf("%v", replay(source)), "B}", "}")
		}
		if !strings.Contains(got, c.want) || !strings.Contains(warnings, c.warning) || c.warning == "" && warnings != "" {
			t.Errorf("%q: got %s, and the warning %q; want %s", c.text, got, warnings, c.want)
		}
	}
}

func TestSplittingLeavesTheListAsItWas(t *testing.T) {
	trace := traffic.Trace{Packets: []traffic.Arrival{{Time: 5, Size: 3}, {Time: 1, Size: 1}}, Split: new(units.Size(2)), Intervals: new(true)}
	for range 2 {
		source, err := trace.New(nil)
		if err != nil {
			t.Fatal(err)
		}
		if got := replay(source); len(got) != 3 || got[1] != (traffic.Arrival{Time: 5, Size: 1}) || got[2].Time != 6 || source.Largest != 2 {
			t.Errorf("got %v, largest %v", got, source.Largest)
		}
	}
}
