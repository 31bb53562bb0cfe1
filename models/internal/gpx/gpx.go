// Package gpx reads the waypoints and tracks of GPX 1.0 and 1.1
// (https://www.topografix.com/gpx.asp) as a stream. It imports geo and input.
package gpx

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/airtime/airtime/models/geo"
	"github.com/airtime/airtime/models/input"
)

// Point is a <wpt> or a <trkpt>.
type Point struct {
	Line       int
	Name, Time string
	// At is the longitude, the latitude and the elevation.
	At geo.Point
}

// Track is a <trk>, with its segments joined. It has at least one point.
type Track struct {
	Name   string
	Points []Point
	// Level says that no point has an elevation, so that all are at 0.
	Level bool
}

// File is what a GPX file holds, less its routes and extensions.
type File struct {
	Waypoints []Point
	Tracks    []Track
}

// Root reads up to a stream's first element and returns its name, or "" at a fault.
func Root(stream *input.XML) string {
	for {
		token, err := stream.Next()
		if start, ok := token.(xml.StartElement); ok || err != nil {
			return start.Name.Local
		}
	}
}

// Read reads a whole stream. The stream's Line is that of an error.
func Read(stream *input.XML) (*File, error) {
	var f File
	var open []string
	for {
		token, err := stream.Next()
		if errors.Is(err, io.EOF) {
			f.complete()
			return &f, nil
		}
		switch t := token.(type) {
		case xml.StartElement:
			open = append(open, t.Name.Local)
			err = f.element(pathOf(open), t, stream.Line())
		case xml.EndElement:
			open = open[:len(open)-1]
		case xml.CharData:
			err = f.text(pathOf(open), strings.Join(strings.Fields(string(t)), " "))
		}
		if err != nil {
			return nil, err
		}
	}
}

const (
	waypoint   = "gpx/wpt"
	track      = "gpx/trk"
	trackPoint = "gpx/trk/trkseg/trkpt"
)

// pathOf cuts a path below the deepest that matters.
func pathOf(open []string) string { return strings.Join(open[:min(len(open), 6)], "/") }

func (f *File) element(path string, e xml.StartElement, line int) error {
	switch path {
	case track:
		f.Tracks = append(f.Tracks, Track{})
	case waypoint, trackPoint:
		p := Point{Line: line, At: geo.Point{X: attribute(e, "lon"), Y: attribute(e, "lat"), Z: math.NaN()}}
		if math.IsNaN(p.At.X + p.At.Y) {
			return fmt.Errorf("a <%s> needs lat and lon, in decimal degrees", e.Name.Local)
		}
		list := f.listAt(path)
		*list = append(*list, p)
	default:
		if e.Name.Local == "trkpt" {
			return errors.New("a <trkpt> belongs in the <trkseg> of a <trk>")
		}
	}
	return nil
}

func (f *File) listAt(path string) *[]Point {
	if path == waypoint {
		return &f.Waypoints
	}
	return &f.Tracks[len(f.Tracks)-1].Points
}

// attribute returns NaN for one that is missing or no number.
func attribute(e xml.StartElement, name string) float64 {
	for _, a := range e.Attr {
		if v, ok := input.Decimal(strings.TrimSpace(a.Value)); ok && a.Name.Local == name {
			return v
		}
	}
	return math.NaN()
}

func (f *File) text(path, text string) error {
	i := strings.LastIndexByte(path, '/')
	parent, field := path[:max(i, 0)], path[i+1:]
	if parent == track && field == "name" {
		f.Tracks[len(f.Tracks)-1].Name += text
	}
	if parent != waypoint && parent != trackPoint {
		return nil
	}
	list := *f.listAt(parent)
	switch p := &list[len(list)-1]; field {
	case "name":
		p.Name += text
	case "time":
		p.Time = text
	case "ele":
		var ok bool
		p.At.Z, ok = input.Decimal(text)
		if !ok || math.Abs(p.At.Z) > geo.Extent {
			return fmt.Errorf("<ele> is %.40q; write it in metres, as a plain number", text)
		}
	}
	return nil
}

func (f *File) complete() {
	f.Tracks = slices.DeleteFunc(f.Tracks, func(t Track) bool { return len(t.Points) == 0 })
	fillElevations(f.Waypoints)
	for i, t := range f.Tracks {
		f.Tracks[i].Level = !fillElevations(t.Points)
	}
}

// fillElevations gives a point without one that of the point before, or else of the
// first that has one. At 0 it would lie deep under its neighbours.
func fillElevations(points []Point) (found bool) {
	known := 0.0
	if i := slices.IndexFunc(points, func(p Point) bool { return !math.IsNaN(p.At.Z) }); i >= 0 {
		known, found = points[i].At.Z, true
	}
	for i := range points {
		if math.IsNaN(points[i].At.Z) {
			points[i].At.Z = known
		}
		known = points[i].At.Z
	}
	return found
}
