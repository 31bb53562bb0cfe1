package traffic

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/input"
	"github.com/airtime/airtime/models/internal/tabular"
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
	File    *setting.File `name:"path" positional:"true" auto:"the list in packets" help:"table with the columns time, since the flow's start, and size"`
	Packets []Arrival     `name:"packets" auto:"the file in path" help:"in place of a file: each as {time, size}, in order of time"`
}

// Validate asks for one source of packets, and a list in order.
func (t Trace) Validate() error {
	if (t.File == nil) == (len(t.Packets) == 0) {
		return errors.New("give either a path or packets = { {time, size}, ... }")
	}
	for i := 1; i < len(t.Packets); i++ {
		if err := inOrder(t.Packets[i-1].Time, t.Packets[i].Time); err != nil {
			return fmt.Errorf("packets: item %d: %w", i+1, err)
		}
	}
	return nil
}

// inOrder does not sort, which would turn a list of gaps into wrong times.
func inOrder(before, after engine.Time) error {
	if after < before {
		return fmt.Errorf("time goes back from %v to %v; times count from the flow's start, not from the packet before, and must be in order", before, after)
	}
	return nil
}

// New implements Model.
func (t Trace) New(*engine.Stream) (Source, error) {
	packets, err := t.Packets, setting.Check(t)
	if err == nil && t.File != nil {
		packets, err = readTrace(*t.File)
	}
	if err != nil {
		return Source{}, err
	}
	var largest units.Size
	for _, p := range packets {
		largest = max(largest, p.Size)
	}
	return Source{Largest: largest, Next: func() (engine.Time, units.Size) {
		if len(packets) == 0 {
			return engine.Never, 0
		}
		p := packets[0]
		packets = packets[1:]
		return p.Time, p.Size
	}}, nil
}

func readTrace(f setting.File) ([]Arrival, error) {
	table, err := input.ReadTable(f)
	if err != nil {
		return nil, err
	}
	if len(table.Rows) == 0 {
		return nil, fmt.Errorf("%s: the table has no rows of packets", f.Name)
	}
	top := table.Rows[0].Line
	times, sizes, err := traceColumns(table)
	if err != nil {
		return nil, fmt.Errorf("%s:%d: %w", f.Name, top, err)
	}
	packets := make([]Arrival, len(table.Rows))
	for i, row := range table.Rows {
		time, errTime := times.Time(row)
		size, errSize := sizes.Bytes(row)
		if err := cmp.Or(errTime, errSize, inOrder(packets[max(0, i-1)].Time, time)); err != nil {
			return nil, fmt.Errorf("%s:%d: %w", f.Name, row.Line, err)
		}
		packets[i] = Arrival{time, units.Size(size)}
	}
	if err := tabular.RefuseEpoch(packets[0].Time); err != nil {
		return nil, fmt.Errorf("%s:%d: %w", f.Name, top, err)
	}
	return packets, nil
}

func traceColumns(table *input.Table) (times, sizes tabular.Column, err error) {
	header := table.Columns
	if header == nil {
		if !isTimeThenSize(table.Rows) {
			return times, sizes, errors.New(`there is no header to say which column is which; add one such as "time,size"`)
		}
		header = []string{"time", "size"}
	}
	times, errTime := tabular.FindTime(header)
	sizes, errSize := tabular.FindSize(header)
	if err = cmp.Or(errTime, errSize); err == nil && (times.Index < 0 || sizes.Index < 0) {
		err = fmt.Errorf("columns time and size are needed, but it has: %.200s", strings.Join(header, " | "))
	}
	if err != nil {
		err = fmt.Errorf("header above this line: %w", err)
	}
	return times, sizes, err
}

// isTimeThenSize reports whether rows have two columns that cannot be the other
// way round: the first is no size, or the second no series of times.
func isTimeThenSize(rows []input.Row) (sure bool) {
	constant := len(rows) > 1
	for i, row := range rows {
		if len(row.Cells) != 2 {
			return false
		}
		first, second, before := row.Cells[0].Number, row.Cells[1].Number, rows[max(0, i-1)].Cells[1].Number
		sure = sure || first < 1 || first != math.Trunc(first) || second < before
		constant = constant && second == before
	}
	return sure || constant
}
