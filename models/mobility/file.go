package mobility

import (
	"errors"
	"fmt"
	"strings"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/geo"
	"github.com/airtime/airtime/models/input"
	"github.com/airtime/airtime/models/setting"
)

// maxNodes is the same limit as that of layouts.
const maxNodes = 1_000_000

// File is a Recording read from a movement file, whose format is found from its
// content.
type File struct {
	File setting.File `name:"path" positional:"true" required:"true" help:"ns-2 movement file, which also supplies the nodes"`
}

// A format is a kind of movement file. One without a reader is known only so
// that the refusal can name it.
type format struct {
	name    string
	matches func(text string) bool
	read    func(file, text string) ([]Track, error)
}

// formats are tried in order.
var formats = []format{
	{name: "XML, such as SUMO's", matches: isXML},
	{name: "ns-2", matches: isNS2, read: readNS2},
	{name: "BonnMotion's own format or a table", matches: startsWithNumber},
}

// Tracks implements Recording.
func (f File) Tracks() ([]Track, error) {
	const readable = `only ns-2 movement files can be read, with lines like $node_(0) set X_ 10. BonnMotion and SUMO can export them; a table of fixed positions goes to layout.file`
	text, err := input.Text(f.File)
	if err != nil {
		return nil, err
	}
	if firstLine(text) == "" {
		return nil, fmt.Errorf("%s: the file is empty or has only comments", f.File.Name)
	}
	for _, format := range formats {
		if !format.matches(text) {
			continue
		}
		if format.read == nil {
			return nil, fmt.Errorf("%s: this looks like %s; %s", f.File.Name, format.name, readable)
		}
		return format.read(f.File.Name, text)
	}
	return nil, fmt.Errorf("%s: the format is not known; %s", f.File.Name, readable)
}

// Path implements Model. It always fails, since the file says where nodes start.
func (File) Path(geo.Point, *engine.Stream) (Path, error) {
	return nil, errors.New("a movement file supplies its own nodes; leave positions out")
}

// firstLine returns the first line that is neither empty nor a comment.
func firstLine(text string) string {
	for line := range strings.Lines(text) {
		if line = strings.TrimSpace(line); line != "" && line[0] != '#' {
			return line
		}
	}
	return ""
}

func isXML(text string) bool { return strings.HasPrefix(firstLine(text), "<") }

func startsWithNumber(text string) bool { return strings.IndexAny(firstLine(text), "0123456789") == 0 }
