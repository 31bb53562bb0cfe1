package mobility

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/input"
	"github.com/airtime/airtime/models/internal/limit"
	"github.com/airtime/airtime/models/internal/tabular"
)

// readTable reads a table with one waypoint in each row.
func (f File) readTable() ([]Track, error) {
	table, err := input.ReadTableWith(f.File, f.Hints)
	if err != nil {
		return nil, err
	}
	if len(table.Rows) == 0 {
		return nil, fmt.Errorf("%s: there are no rows of waypoints, nor is this an ns-2, BonnMotion, SUMO or GPX file", f.File.Name)
	}
	log := waypointLog{File: f}
	if line, err := log.addRows(table); err != nil {
		return nil, tabular.AtLine(f.File.Name, line, err)
	}
	for _, n := range log.nodes {
		slices.SortStableFunc(n.entries, func(a, b entry) int { return cmp.Compare(a.time, b.time) })
		for i, e := range n.entries[1:] {
			if before := n.entries[i]; e.time == before.time && e.at != before.at {
				return nil, tabular.AtLine(f.File.Name, e.line, fmt.Errorf("line %d puts the same node somewhere else at that time; check the ids and times", before.line))
			}
		}
	}
	return log.tracks()
}

// addRows enters the nodes in order of appearance, or returns a fault and its line.
func (l *waypointLog) addRows(table *input.Table) (line int, err error) {
	top := table.Rows[0].Line
	positions, times, err := l.waypointColumns(table.Columns)
	if err != nil {
		return top, err
	}
	if positions.Degrees {
		l.projection = tabular.NewProjection(l.File.File)
	}
	var spread tabular.Spread
	ids, nodes, warned := newIDSet(l.File), map[string]*loggedNode{}, false
	dates := slices.IndexFunc(table.Columns, func(column string) bool { return input.Key(column) == "date" })
	for _, row := range table.Rows {
		id, at, errAt := positions.Read(row)
		time, errTime := times.Stamp(row)
		if err := cmp.Or(errTime, errAt); err != nil {
			return row.Line, err
		}
		id = ids.canonical(id, row.Line)
		if nodes[id] == nil {
			nodes[id] = l.addNode(id)
		}
		n := nodes[id]
		if len(l.nodes) > limit.Nodes {
			return row.Line, errTooManyNodes
		}
		if id == "" && n.goesBack(time) {
			return row.Line, errors.New("time goes back, and there is no id column to tell nodes apart; add one, or sort the rows")
		}
		if !warned && !time.Dated && strings.Contains(tabular.CellAt(row, times.Index).Text, ":") &&
			(tabular.CellAt(row, dates).Text != tabular.CellAt(table.Rows[0], dates).Text || n.passesMidnight(time)) {
			warned = true
			l.File.File.Warn(row.Line, "this row seems to be of another day, but all times are taken to be of one; write the date in the column of times, like 2024-05-31 14:30:00")
		}
		if err := l.add(n, time, at, row.Line); err != nil {
			return row.Line, err
		}
		spread.Add(at)
	}
	if positions.Degrees || positions.HasUnit() || l.Degrees != nil {
		return 0, nil
	}
	return top, spread.CheckNotDegrees(l.File.File, top)
}

// passesMidnight reports whether a time of day is a morning that follows an evening.
func (n *loggedNode) passesMidnight(to tabular.Stamp) bool {
	const halfDay = 12 * 3600 * engine.Second
	return n.goesBack(tabular.Stamp{At: to.At + halfDay}) && n.entries[len(n.entries)-1].time < 2*halfDay
}

// motionKeys are columns that cannot be ids under another name.
var motionKeys = []string{
	"", "speed", "velocity", "v", "vx", "vy", "vz", "heading", "direction", "angle", "acceleration", "note", "notes", "comment",
	"bearing", "course", "accuracy", "hdop", "satellites",
}

func (f File) waypointColumns(header []string) (positions tabular.Positions, times tabular.Column, err error) {
	if header == nil {
		return positions, times, errors.New(`there is no header to say which column is which; add one such as "id,time,x,y", or give those names in the setting columns`)
	}
	positions, errAt := tabular.FindPositions(header, f.Degrees)
	times, errTime := tabular.FindTimestamps(header)
	id, errID := tabular.FindID(header, f.ID)
	if err := cmp.Or(errAt, errTime, errID); err != nil {
		return positions, times, fmt.Errorf("header above this line: %w", err)
	}
	if times.Index < 0 {
		return positions, times, errors.New("the header above this line has no column time; a table of fixed positions goes to layout.file")
	}
	positions.ID = id
	if id >= 0 || f.ID != "" {
		return positions, times, nil
	}
	var others []int
	for i, column := range header {
		if i != times.Index && !positions.Uses(i) && !slices.Contains(motionKeys, input.Key(column)) {
			others = append(others, i)
		}
	}
	switch {
	case len(others) == 1 && slices.Equal(others, tabular.DeviceColumns(header)):
		positions.ID = others[0]
	case len(others) > 0:
		err = fmt.Errorf(`no column is called id, and %.40q might tell nodes apart; set id = %[1]q or another column, or id = "none" if the rows are one node`, header[others[0]])
	}
	return positions, times, err
}
