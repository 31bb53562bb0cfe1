package mobility

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/input"
	"github.com/airtime/airtime/models/internal/limit"
	"github.com/airtime/airtime/models/internal/tabular"
	"github.com/airtime/airtime/models/setting"
)

// tableNode is the rows with one id.
type tableNode struct {
	name string
	rows []tableFix
}

type tableFix struct {
	fix
	line int
}

// readTable reads a table with one waypoint in each row.
func readTable(f setting.File) ([]Track, error) {
	table, err := input.ReadTable(f)
	if err != nil {
		return nil, err
	}
	if len(table.Rows) == 0 {
		return nil, fmt.Errorf("%s: there are no rows of waypoints, nor is this an ns-2, BonnMotion or SUMO file", f.Name)
	}
	nodes, line, err := groupRows(table)
	if err != nil {
		return nil, fmt.Errorf("%s:%d: %w", f.Name, line, err)
	}
	tracks := make([]Track, len(nodes))
	for i, n := range nodes {
		slices.SortStableFunc(n.rows, func(a, b tableFix) int { return cmp.Compare(a.time, b.time) })
		path := make(route, len(n.rows))
		for j, row := range n.rows {
			if j > 0 && row.time == path[j-1].time && row.at != path[j-1].at {
				return nil, fmt.Errorf("%s:%d: line %d puts the same node somewhere else at %v; check the ids and times", f.Name, row.line, n.rows[j-1].line, row.time)
			}
			path[j] = row.fix
		}
		tracks[i] = Track{Name: n.name, Path: path}
	}
	return tracks, nil
}

// groupRows returns the nodes in order of appearance, or a fault and its line.
func groupRows(table *input.Table) (nodes []tableNode, line int, err error) {
	top := table.Rows[0].Line
	positions, times, err := waypointColumns(table.Columns)
	if err != nil {
		return nil, top, err
	}
	var spread tabular.Spread
	index, earliest := map[string]int{}, engine.Never
	for _, row := range table.Rows {
		id, at, errAt := positions.Read(row)
		time, errTime := times.Time(row)
		if err := cmp.Or(errTime, errAt); err != nil {
			return nil, row.Line, err
		}
		i, known := index[id]
		if !known {
			if i = len(nodes); i == limit.Nodes {
				return nil, row.Line, errTooManyNodes
			}
			index[id], nodes = i, append(nodes, tableNode{name: id})
		}
		n := &nodes[i]
		if known && id == "" && time < n.rows[len(n.rows)-1].time {
			return nil, row.Line, errors.New("time goes back, and there is no id column to tell nodes apart; add one, or sort the rows")
		}
		n.rows = append(n.rows, tableFix{fix{time, at}, row.Line})
		spread.Add(at)
		earliest = min(earliest, time)
	}
	return nodes, top, cmp.Or(positions.RefuseDegrees(spread), tabular.RefuseEpoch(earliest))
}

// motionKeys are columns that cannot be ids under another name.
var motionKeys = []string{"", "speed", "velocity", "v", "vx", "vy", "vz", "heading", "direction", "angle", "acceleration", "note", "notes", "comment"}

func waypointColumns(header []string) (positions tabular.Positions, times tabular.Column, err error) {
	if header == nil {
		return positions, times, errors.New(`there is no header to say which column is which; add one such as "id,time,x,y"`)
	}
	positions, errAt := tabular.FindPositions(header)
	times, errTime := tabular.FindTime(header)
	if err := cmp.Or(errAt, errTime); err != nil {
		return positions, times, fmt.Errorf("header above this line: %w", err)
	}
	if times.Index < 0 {
		return positions, times, errors.New("the header above this line has no column time; a table of fixed positions goes to layout.file")
	}
	if positions.ID < 0 {
		used := []int{times.Index, positions.Axes[0].Index, positions.Axes[1].Index, positions.Axes[2].Index}
		for i, column := range header {
			if !slices.Contains(used, i) && !slices.Contains(motionKeys, input.Key(column)) {
				return positions, times, fmt.Errorf(`no column is called id, and %.40q might tell nodes apart; rename it "id" if so, or else add an id column`, column)
			}
		}
	}
	return positions, times, nil
}
