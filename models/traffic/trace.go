package traffic

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/input"
	"github.com/airtime/airtime/models/setting"
	"github.com/airtime/airtime/models/units"
)

// Arrival is one packet of a Trace.
type Arrival struct {
	Time engine.Time `name:"time" positional:"true" required:"true" range:"0s.." help:"since the flow's start"`
	Size units.Size  `name:"size" positional:"true" required:"true" range:"1..1GB" help:"payload"`
}

// Trace replays a list of packets once.
type Trace struct {
	File      *setting.File `name:"path" positional:"true" auto:"the list in packets" help:"table with the columns time, since the flow's start, and size"`
	Packets   []Arrival     `name:"packets" auto:"the file in path" help:"in place of a file: each as {time, size}, in order of time"`
	Split     *units.Size   `name:"split" auto:"none is split" range:"1..1GB" help:"a larger packet becomes several of this size, and one of the rest, all at its time"`
	Intervals *bool         `name:"intervals" auto:"if the header says so" help:"whether each time counts from the packet before"`
	Order     *string       `name:"order" auto:"times that go back are an error" choices:"time,coding" help:"for times out of order: sort the packets (time), or send them as listed at the sorted times, as a video encoder does (coding)"`
	TimeZero  string        `name:"time_zero" auto:"0, or the earliest date" help:"the file's time at which the flow starts: \"first\" for its earliest, or a time or date as text"`
	input.Hints
}

// Validate asks for one source of packets, and a list in order.
func (t Trace) Validate() error {
	if (t.File == nil) == (len(t.Packets) == 0) {
		return errors.New("give either a path or packets = { {time, size}, ... }")
	}
	if unused := setting.Changed(t, "time_zero", "encoding", "header", "columns"); t.File == nil && len(unused) > 0 {
		return fmt.Errorf("%s is only for a file", unused[0])
	}
	if t.byIntervals() && t.Order != nil {
		return errors.New("give intervals or order, not both")
	}
	for i := 1; i < len(t.Packets) && !t.byIntervals() && t.Order == nil; i++ {
		if err := inOrder(t.Packets[i-1].Time, t.Packets[i].Time); err != nil {
			return fmt.Errorf("packets: item %d: %w", i+1, err)
		}
	}
	return nil
}

func (t Trace) byIntervals() bool { return t.Intervals != nil && *t.Intervals }

// inOrder does not sort, which would turn a list of intervals into wrong times.
func inOrder(before, next engine.Time) error {
	if next < before {
		return fmt.Errorf(`time goes back by %v; set order = "coding" for video frames in coding order, order = "time" to sort the packets, or intervals = true if each time counts from the packet before`, before-next)
	}
	return nil
}

// after returns the time of a packet that follows another at an interval.
func after(before, interval engine.Time) (engine.Time, error) {
	if interval < 0 || interval >= engine.Never-before {
		return 0, fmt.Errorf("the interval is %g s; intervals are 0 or more, and add up to less than 73 years", interval.Seconds())
	}
	return before + interval, nil
}

// sort puts packets in order of time, as Order says.
func (t Trace) sort(packets []Arrival) {
	if t.Order == nil {
		return
	}
	listed := slices.Clone(packets)
	slices.SortStableFunc(packets, func(a, b Arrival) int { return cmp.Compare(a.Time, b.Time) })
	if *t.Order == "coding" {
		for i := range packets {
			packets[i].Size = listed[i].Size
		}
	}
}

// listed returns Packets in order of time.
func (t Trace) listed() (_ []Arrival, err error) {
	packets := slices.Clone(t.Packets)
	for i := 1; i < len(packets) && t.byIntervals(); i++ {
		if packets[i].Time, err = after(packets[i-1].Time, packets[i].Time); err != nil {
			return nil, fmt.Errorf("packets: item %d: %w", i+1, err)
		}
	}
	t.sort(packets)
	return packets, nil
}

// New implements Model.
func (t Trace) New(*engine.Stream) (Source, error) {
	var source Source
	var packets []Arrival
	err := setting.Check(t)
	if err == nil && t.File == nil {
		packets, err = t.listed()
	} else if err == nil {
		var line int
		packets, line, err = t.read()
		source.LargestAt = fmt.Sprintf("%s:%d", t.File.Name, line)
	}
	if err != nil {
		return Source{}, err
	}
	for _, p := range packets {
		source.Largest = max(source.Largest, p.Size)
	}
	if t.Split != nil {
		source.Largest = min(source.Largest, *t.Split)
	}
	source.Next = func() (engine.Time, units.Size) {
		if len(packets) == 0 {
			return engine.Never, 0
		}
		p := &packets[0]
		piece := min(p.Size, source.Largest)
		p.Size -= piece
		if p.Size == 0 {
			packets = packets[1:]
		}
		return p.Time, piece
	}
	return source, nil
}
