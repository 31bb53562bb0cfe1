package traffic_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/setting"
	"github.com/airtime/airtime/models/traffic"
)

func traceOf(text string) traffic.Trace {
	return traffic.Trace{File: &setting.File{Name: "f", Data: []byte(text)}}
}

func replay(source traffic.Source) (packets []traffic.Arrival) {
	for at, size := source.Next(); at < engine.Never; at, size = source.Next() {
		packets = append(packets, traffic.Arrival{Time: at, Size: size})
	}
	return packets
}

func TestTraceReplaysExactly(t *testing.T) {
	const ms = engine.Millisecond
	want := []traffic.Arrival{{Time: 0, Size: 100}, {Time: 250 * ms, Size: 1500}, {Time: 250 * ms, Size: 40}, {Time: 61100 * ms, Size: 1}}
	for i, trace := range []traffic.Trace{
		{Packets: want},
		traceOf("time,size\n0,100\n0.25,1500\n0.25,40\n61.1,1"),
		traceOf("0 100\n0.25 1500\n0.25 40\n61.1 1"),
		traceOf("Packet size (bits);Time [ms]\n800;0\n12000;250\n320;250\n8;61100"),
		traceOf("t_us,size (kB)\n0,0.1\n250000,1.5\n250000,0.04\n61100000,0.001"),
		traceOf("frame.time_relative\tframe.len\n0:00:00\t100\n0:00:00.25\t1500\n0:00:00.25\t40\n0:01:01.1\t1"),
	} {
		// Each flow that shares the settings gets all the packets.
		for range 2 {
			source, err := trace.New(nil)
			if err != nil {
				t.Fatal(err)
			}
			if got := replay(source); !slices.Equal(got, want) || source.Largest != 1500 {
				t.Errorf("trace %d: got %v, largest %v", i, got, source.Largest)
			}
		}
	}
}

func TestTraceFaults(t *testing.T) {
	for want, trace := range map[string]traffic.Trace{
		"either a path":        {},
		"item 2: time goes":    {Packets: []traffic.Arrival{{Time: 2, Size: 1}, {Time: 1, Size: 1}}},
		"f:3: time goes back":  traceOf("time,size\n2,1\n1,1"),
		"f:3: size is missing": traceOf("time,size\n1,1\n2\n3,1"),
		"f:2: size is 1.5":     traceOf("time,size\n1,1.5"),
		"f:2: size is 0":       traceOf("time,size\n1,0"),
		"thousands mark":       traceOf("time;size\n1;1.000"),
		"bits or bytes":        traceOf("time,size (kb)\n1,1"),
		"may or may not":       traceOf("time taken,size\n1,1"),
		"are needed":           traceOf("when,size\n1,1"),
		"no header":            traceOf("1000,1\n1000,2"),
		"Unix timestamp":       traceOf("time,size\n1700000000,1"),
		"no rows":              traceOf("time,size"),
	} {
		if _, err := trace.New(nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func FuzzTrace(f *testing.F) {
	f.Add("time (ms),size (bits)\n0,800\n2.5,16")
	f.Add("0:0:1 100\n0:0:2 100")
	f.Fuzz(func(t *testing.T, text string) {
		source, err := traceOf(text).New(nil)
		if err != nil {
			return
		}
		if err := setting.Check(traffic.Trace{Packets: replay(source)}); err != nil {
			t.Fatalf("the file's packets would be refused as a list: %v", err)
		}
	})
}
