package mobility

import (
	"fmt"
	"time"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/geo"
	"github.com/airtime/airtime/models/internal/tabular"
)

// waypointLog gathers the waypoints of a table or GPX file, whose times count from a zero
// that is known only at the end.
type waypointLog struct {
	File
	projection *tabular.Projection // nil for metres
	nodes      []*loggedNode
	span       tabular.Span
}

type loggedNode struct {
	name    string
	entries []entry
}

type entry struct {
	fix
	line int
}

func (l *waypointLog) addNode(name string) *loggedNode {
	l.nodes = append(l.nodes, &loggedNode{name: name})
	return l.nodes[len(l.nodes)-1]
}

func (n *loggedNode) goesBack(to tabular.Stamp) bool {
	return len(n.entries) > 0 && to.At < n.entries[len(n.entries)-1].time
}

func (l *waypointLog) add(n *loggedNode, when tabular.Stamp, at geo.Point, line int) (err error) {
	if l.projection != nil {
		if at, err = l.projection.Project(at, line); err != nil {
			return err
		}
	}
	n.entries = append(n.entries, entry{fix{when.At, at}, line})
	return l.span.Add(when, line)
}

// tracks needs each node's entries in order of time.
func (l *waypointLog) tracks() ([]Track, error) {
	zero, err := l.zero()
	if err != nil {
		return nil, tabular.AtLine(l.File.File.Name, l.span.Line, err)
	}
	l.span.WarnIfLate(l.File.File, l.TimeZero)
	tracks := make([]Track, len(l.nodes))
	for i, n := range l.nodes {
		path := make(route, len(n.entries))
		for j, e := range n.entries {
			path[j] = fix{e.time - zero, e.at}
		}
		tracks[i] = Track{Name: n.name, Path: path}
	}
	return tracks, nil
}

// zero keeps files with dates in step with each other.
func (l *waypointLog) zero() (engine.Time, error) {
	shared, earliest := l.File.File.Shared, l.span.Earliest
	if shared == nil || !earliest.Dated {
		return l.span.Zero(l.TimeZero)
	}
	if l.TimeZero != "" || shared.TimeZero.IsZero() {
		zero, err := l.span.Zero(l.TimeZero)
		if err == nil && shared.TimeZero.IsZero() {
			shared.TimeZero = tabular.Stamp{At: zero}.Date()
		}
		return zero, err
	}
	const message = `the file begins at %v, and the run at %s, as its first file with dates does; give each file one time_zero = "%v" to keep them in step, or time_zero = "first" to start each at once`
	start := shared.TimeZero.Format(time.RFC3339Nano)
	switch late := earliest.Date().Sub(shared.TimeZero); {
	case late < 0:
		return 0, fmt.Errorf(message, earliest, start, earliest)
	case late >= time.Hour:
		l.File.File.Warn(l.span.Line, message, earliest, start, start)
	}
	return l.span.Zero(start)
}
