package mobility

import (
	"errors"
	"fmt"
	"strings"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/geo"
	"github.com/airtime/airtime/models/input"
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
	File       setting.File `name:"path" positional:"true" required:"true" help:"ns-2, BonnMotion or SUMO FCD file, or table of timed waypoints; it also supplies the nodes"`
	Dimensions *int         `name:"dimensions" auto:"from the content" range:"2..3" help:"BonnMotion only: whether a waypoint is t x y or t x y z"`
	Gaps       *string      `name:"gaps" auto:"a gap is an error" choices:"split,bridge" help:"SUMO only: a vehicle that vanishes and returns becomes a new node (split), or stays present and moves straight across the gap (bridge)"`
}

// Tracks implements Recording.
func (f File) Tracks() ([]Track, error) {
	if err := setting.Check(f); err != nil {
		return nil, err
	}
	name := f.File.Name
	stream := input.OpenXML(f.File)
	var text string
	if stream == nil {
		var err error
		if text, err = input.Text(f.File); err != nil {
			return nil, err
		}
	}
	switch {
	case f.Dimensions != nil && !isBonnMotion(text):
		return nil, fmt.Errorf("%s: dimensions is only for BonnMotion's files, and this is not one", name)
	case stream != nil:
		return readSUMO(name, stream, f.Gaps)
	case firstLine(text) == "":
		return nil, fmt.Errorf("%s: the file is empty or has only comments", name)
	case f.Gaps != nil:
		return nil, fmt.Errorf("%s: gaps is only for SUMO's files, and this is not one", name)
	case isNS2(text):
		return readNS2(name, text)
	case isBonnMotion(text):
		return readBonnMotion(name, text, f.Dimensions)
	}
	return readTable(f.File)
}

// Path implements Model. It always fails, since the file says where nodes start.
func (File) Path(geo.Point, *engine.Stream) (Path, error) {
	return nil, errors.New("a movement file supplies its own nodes; leave positions out")
}

// firstLine returns the first line that is neither empty nor a comment.
func firstLine(text string) string {
	for line := range strings.Lines(text) {
		if line = trim(line); line != "" && line[0] != '#' {
			return line
		}
	}
	return ""
}

// trim also removes the byte-order marks left inside joined files, and the ^Z with
// which DOS ends one.
func trim(line string) string { return strings.TrimSpace(strings.Trim(line, " \t\n\ufeff\x1a")) }
