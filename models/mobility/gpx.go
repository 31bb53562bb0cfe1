package mobility

import (
	"errors"
	"fmt"
	"slices"

	"github.com/airtime/airtime/models/input"
	"github.com/airtime/airtime/models/internal/gpx"
	"github.com/airtime/airtime/models/internal/limit"
	"github.com/airtime/airtime/models/internal/tabular"
)

// readGPX makes a node of each track.
func (f File) readGPX(stream *input.XML) ([]Track, error) {
	content, err := gpx.Read(stream)
	switch {
	case err != nil:
		return nil, tabular.AtLine(f.File.Name, stream.Line(), err)
	case len(content.Tracks) == 0:
		return nil, fmt.Errorf("%s: the GPX file has no <trk> with points; its <wpt> go to layout.file", f.File.Name)
	case len(content.Tracks) > limit.Nodes:
		return nil, fmt.Errorf("%s: %w", f.File.Name, errTooManyNodes)
	}
	level := slices.IndexFunc(content.Tracks, func(t gpx.Track) bool { return t.Level })
	if level >= 0 && f.Heights == nil && slices.ContainsFunc(content.Tracks, func(t gpx.Track) bool { return !t.Level }) {
		f.File.Warn(content.Tracks[level].Points[0].Line, "this track has no <ele> and others have, which puts it at sea level below them; set heights = false to leave them all out, or true if that is meant")
	}
	log, uses := waypointLog{File: f, projection: tabular.NewProjection(f.File)}, map[string]int{}
	for _, track := range content.Tracks {
		// Loggers call every track the same.
		name := track.Name
		for name != "" && uses[name] > 0 {
			uses[track.Name]++
			name = fmt.Sprintf("%s (%d)", track.Name, uses[track.Name])
		}
		uses[name]++
		n := log.addNode(name)
		for _, p := range track.Points {
			if err := log.addPoint(n, p); err != nil {
				return nil, tabular.AtLine(f.File.Name, p.Line, err)
			}
		}
	}
	return log.tracks()
}

func (l *waypointLog) addPoint(n *loggedNode, p gpx.Point) error {
	if p.Time == "" {
		return errors.New("this <trkpt> has no <time>; a planned route says nothing of when a node is where, so export a recorded track")
	}
	when, err := tabular.ParseStamp(p.Time)
	if err != nil {
		return err
	}
	if n.goesBack(when) {
		return fmt.Errorf("time goes back to %v; remove the point, or put it in a <trk> of its own", when)
	}
	return l.add(n, when, p.At, p.Line)
}
