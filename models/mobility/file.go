package mobility

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/geo"
	"github.com/airtime/airtime/models/input"
	"github.com/airtime/airtime/models/internal/gpx"
	"github.com/airtime/airtime/models/internal/limit"
	"github.com/airtime/airtime/models/setting"
)

// maxFixes keeps a file's routes within a few gigabytes.
const maxFixes = 50_000_000

var (
	errTooManyNodes = fmt.Errorf("too many nodes; the limit is %d", limit.Nodes)
	errTooManyFixes = fmt.Errorf("too many waypoints; the limit is %d", maxFixes)
)

// File is a Recording read from a movement file, whose format is found from its
// content.
type File struct {
	File       setting.File `name:"path" positional:"true" required:"true" help:"ns-2, BonnMotion, SUMO FCD or GPX file, or table of timed waypoints; it also supplies the nodes"`
	Dimensions *int         `name:"dimensions" auto:"from the content" range:"2..3" help:"BonnMotion only: whether a waypoint is t x y or t x y z"`
	Gaps       *string      `name:"gaps" auto:"a gap is an error" choices:"split,bridge" help:"SUMO only: a vehicle that vanishes and returns becomes a new node (split), or stays present and moves straight across the gap (bridge)"`
	Format     *string      `name:"format" auto:"from the content" choices:"fcd,waypoints" help:"whether a table is SUMO's floating car data, whose nodes come and go, or waypoints, whose nodes are present throughout"`
	Degrees    *bool        `name:"degrees" auto:"from the content" help:"SUMO and tables: whether the positions are degrees, with x as the longitude and y as the latitude"`
	TimeZero   string       `name:"time_zero" auto:"0, or the earliest date in the run's first file with dates" help:"SUMO, GPX and tables: the file's time at which the run starts: \"first\" for its earliest, or a time or date as text"`
	input.Hints
	ID         string  `name:"id" auto:"a column with a usual name for ids" help:"waypoints only: the column that names the nodes, or \"none\""`
	SimilarIDs *string `name:"similar_ids" auto:"distinct, with a warning" choices:"merge,distinct" help:"tables only: whether ids such as BUS and bus, or 7 and 07, are one node"`
	Heights    *bool   `name:"heights" auto:"true, with a warning if they are far above other nodes" help:"whether the file's heights are used; false puts its nodes at z = 0"`
}

// Tracks implements Recording.
func (f File) Tracks() ([]Track, error) {
	tracks, err := f.read()
	if f.Heights != nil && !*f.Heights {
		for i := range tracks {
			tracks[i].Path = withoutHeights{tracks[i].Path}
		}
	}
	return tracks, err
}

// withoutHeights is a path without its heights.
type withoutHeights struct{ Path }

func (g withoutHeights) Leg(t engine.Time) Leg {
	leg := g.Path.Leg(t)
	leg.From.Z, leg.Velocity.Z = 0, 0
	return leg
}

func (f File) read() (_ []Track, err error) {
	if err := setting.Check(f); err != nil {
		return nil, err
	}
	if f.File, err = input.Recode(f.File, f.Encoding); err != nil {
		return nil, err
	}
	if stream := input.OpenXML(f.File); stream != nil {
		if gpx.Root(input.OpenXML(f.File)) == "gpx" {
			return f.readAs("GPX", func() ([]Track, error) { return f.readGPX(stream) }, "time_zero")
		}
		return f.readAs("SUMO's XML", func() ([]Track, error) { return f.readSUMO(stream) }, "gaps", "degrees", "time_zero")
	}
	name := f.File.Name
	text, err := input.Text(f.File)
	if err != nil {
		return nil, err
	}
	if table := f.findSUMOTable(text); table != nil {
		return f.readAs("SUMO's floating car data", func() ([]Track, error) { return f.readSUMOTable(table) }, "gaps", "format", "degrees", "time_zero", "header", "columns", "similar_ids")
	}
	switch {
	case text != "" && strings.Trim(text, "\n") == "":
		return nil, fmt.Errorf("%s: the file is empty but for line breaks; if SUMO wrote it, leave out --output.column-header none", name)
	case firstLine(text) == "":
		return nil, fmt.Errorf("%s: the file is empty or has only comments", name)
	case isNS2(text):
		return f.readAs("an ns-2 file", func() ([]Track, error) { return readNS2(name, text) })
	case f.Columns == nil && isBonnMotion(text):
		return f.readAs("a BonnMotion file", func() ([]Track, error) { return readBonnMotion(name, text, f.Dimensions) }, "dimensions")
	case f.hasFormat("fcd"):
		return nil, fmt.Errorf("%s: floating car data needs the columns time, id, x and y, under those names", name)
	}
	return f.readAs("a table of waypoints", f.readTable, "format", "degrees", "time_zero", "header", "columns", "id", "similar_ids")
}

// readAs reads the file in a format, unless there is a setting beyond those that it takes.
func (f File) readAs(format string, read func() ([]Track, error), takes ...string) ([]Track, error) {
	for _, name := range setting.Changed(f, "dimensions", "gaps", "format", "degrees", "time_zero", "header", "columns", "id", "similar_ids") {
		if !slices.Contains(takes, name) {
			return nil, fmt.Errorf("%s: this is %s, for which %s has no meaning; leave it out", f.File.Name, format, name)
		}
	}
	return read()
}

func (f File) hasFormat(format string) bool { return f.Format != nil && *f.Format == format }

// Path implements Model. It always fails, since the file says where nodes start.
func (File) Path(geo.Point, *engine.Stream) (Path, error) {
	return nil, errors.New("a movement file supplies its own nodes; leave positions out")
}

// firstLine returns the first line that is neither empty nor a comment.
func firstLine(text string) string {
	for line := range strings.Lines(text) {
		line = trim(line)
		if line != "" && line[0] != '#' {
			return line
		}
	}
	return ""
}

// trim also removes the byte-order marks left inside joined files, and the ^Z with
// which DOS ends one.
func trim(line string) string { return strings.TrimSpace(strings.Trim(line, " \t\n\ufeff\x1a")) }
