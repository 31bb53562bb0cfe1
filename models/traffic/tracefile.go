package traffic

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/input"
	"github.com/airtime/airtime/models/internal/tabular"
	"github.com/airtime/airtime/models/units"
)

// read returns the file's packets in order of time, and the line of the largest.
func (t Trace) read() (packets []Arrival, largestAt int, err error) {
	fault := func(line int, err error) ([]Arrival, int, error) {
		return nil, 0, tabular.AtLine(t.File.Name, line, err)
	}
	table, err := input.ReadTableWith(*t.File, t.Hints)
	if err != nil {
		return nil, 0, err
	}
	if len(table.Rows) == 0 {
		return nil, 0, fmt.Errorf("%s: the table has no rows of packets", t.File.Name)
	}
	top := table.Rows[0].Line
	c, err := t.findColumns(table)
	if err != nil {
		return fault(top, err)
	}
	packets = make([]Arrival, len(table.Rows))
	var span tabular.Span
	largest := 0
	for i, row := range table.Rows {
		stamp, errTime := c.times.Stamp(row)
		size, errSize := c.sizes.Bytes(row)
		if err := cmp.Or(errTime, errSize); err != nil {
			return fault(row.Line, err)
		}
		if c.intervals {
			stamp.At, err = after(packets[max(0, i-1)].Time, stamp.At)
		} else if i > 0 && t.Order == nil {
			err = inOrder(packets[i-1].Time, stamp.At)
		}
		if err := cmp.Or(err, span.Add(stamp, row.Line)); err != nil {
			return fault(row.Line, err)
		}
		packets[i] = Arrival{stamp.At, units.Size(size)}
		if size > largest {
			largest, largestAt = size, row.Line
		}
	}
	zero, err := span.Zero(t.TimeZero)
	if err != nil {
		return fault(span.Line, err)
	}
	for i := range packets {
		packets[i].Time -= zero
	}
	t.sort(packets)
	if !c.intervals {
		span.WarnIfLate(*t.File, t.TimeZero)
		t.warnOfIntervals(packets, zero, top)
	}
	return packets, largestAt, nil
}

// warnOfIntervals tells of times that are in order only because most are the same.
func (t Trace) warnOfIntervals(packets []Arrival, zero engine.Time, line int) {
	last := packets[len(packets)-1].Time
	atLast := len(packets) - slices.IndexFunc(packets, func(p Arrival) bool { return p.Time == last })
	if t.Intervals == nil && zero == 0 && last > 0 && atLast > 1 && 2*atLast > len(packets) {
		t.File.Warn(line, "%d of %d packets have the time %v, and are sent at once; set intervals = true if that is the time since the packet before, or intervals = false if not", atLast, len(packets), last)
	}
}

// traceColumns is where a table holds its packets.
type traceColumns struct {
	times, sizes tabular.Column
	intervals    bool
}

func (t Trace) findColumns(table *input.Table) (c traceColumns, err error) {
	header := table.Columns
	if header == nil {
		header = guessHeader(table.Rows)
		if header == nil {
			return c, errors.New(`there is no header to say which column is which; add one such as "time,size", or give those names in the setting columns`)
		}
	}
	times, errTime := tabular.FindTimestamps(header)
	gaps, errGaps := tabular.FindIntervals(header)
	sizes, errSize := tabular.FindSize(header)
	c = traceColumns{times, sizes, t.byIntervals()}
	hasTimes := errTime == nil && times.Index >= 0
	if errGaps == nil && gaps.Index >= 0 && (c.intervals || !hasTimes) {
		c.times, c.intervals, errTime = gaps, t.Intervals == nil || *t.Intervals, nil
	}
	err = cmp.Or(errTime, errSize)
	if err == nil && (c.times.Index < 0 || sizes.Index < 0) {
		err = cmp.Or(errGaps, fmt.Errorf("columns time and size are needed, but it has: %.200s; rename them, or name all in the setting columns", strings.Join(header, " | ")))
	}
	if err == nil && c.intervals && t.Order != nil {
		err = errors.New("the times are intervals, which need no order; leave that out")
	}
	if err != nil {
		err = fmt.Errorf("header above this line: %w", err)
	}
	return c, err
}

// guessHeader names two columns that cannot be the other way round: the first is no
// size, or the second no series of times. Around them may stand the words that ffprobe
// writes, as in "packet,0.04,130,K__". Otherwise it returns nil.
func guessHeader(rows []input.Row) []string {
	isWord := func(c input.Cell) bool { return !c.IsNumber && !strings.ContainsAny(c.Text, "0123456789") }
	time := slices.IndexFunc(rows[0].Cells, func(c input.Cell) bool { return !isWord(c) })
	if time < 0 {
		return nil
	}
	sure, constant, before := false, len(rows) > 1, 0.0
	for i, row := range rows {
		if len(row.Cells) < time+2 || slices.ContainsFunc(row.Cells[time+2:], func(c input.Cell) bool { return c.IsNumber }) {
			return nil
		}
		first, second := row.Cells[time].Number, row.Cells[time+1].Number
		if i == 0 {
			before = second
		}
		sure = sure || first < 1 || first != math.Trunc(first) || second < before
		constant, before = constant && second == before, second
	}
	if !sure && !constant {
		return nil
	}
	return append(make([]string, time), "time", "size")
}
