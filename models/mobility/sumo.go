package mobility

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/airtime/airtime/models/input"
	"github.com/airtime/airtime/models/internal/tabular"
)

// sumoParents says where each element of SUMO's floating car data may stand:
// https://sumo.dlr.de/docs/Simulation/Output/FCDOutput.html
var sumoParents = map[string][2]string{
	"fcd-export": {"", ""},
	"metadata":   {"fcd-export", "fcd-export"},
	"timestep":   {"fcd-export", "fcd-export"},
	"vehicle":    {"timestep", "timestep"},
	"person":     {"timestep", "vehicle"},
	"container":  {"timestep", "vehicle"},
}

// sumoOption is a line of the comment in which SUMO records its options, unless it
// puts them in <metadata>.
var sumoOption = regexp.MustCompile(`<([\w.-]+)\s+value\s*=\s*["']([^"']*)["']`)

func (f File) readSUMO(stream *input.XML) ([]Track, error) {
	reader := newSUMOReader(f)
	if err := reader.parse(stream); err != nil {
		return nil, tabular.AtLine(f.File.Name, stream.Line(), err)
	}
	return reader.tracks()
}

func (f *sumoReader) parse(stream *input.XML) error {
	open := []string{""}
	for {
		token, err := stream.Next()
		if errors.Is(err, io.EOF) {
			return nil
		}
		inMetadata := slices.Contains(open[:min(3, len(open))], "metadata")
		switch t := token.(type) {
		case xml.StartElement:
			if inMetadata {
				f.options[t.Name.Local] = attribute(t, "value")
			} else {
				err = f.element(t, open[len(open)-1], stream.Line())
			}
			open = append(open, t.Name.Local)
		case xml.EndElement:
			open = open[:len(open)-1]
		case xml.CharData:
			if !inMetadata {
				err = fmt.Errorf("the text %.40q stands outside any tag", string(t))
			}
		case xml.Comment:
			for _, option := range sumoOption.FindAllSubmatch(t, -1) {
				f.options[string(option[1])] = string(option[2])
			}
		}
		if err != nil {
			return err
		}
	}
}

func (f *sumoReader) element(e xml.StartElement, parent string, line int) error {
	kind := e.Name.Local
	switch parents, known := sumoParents[kind]; {
	case parent == "" && kind != "fcd-export":
		return fmt.Errorf("this is XML with the root <%.40s>; only <fcd-export>, which sumo --fcd-output writes, and <gpx> can be read", kind)
	case !known || parent != parents[0] && parent != parents[1]:
		return fmt.Errorf("<%.40s> does not belong in <%s>", kind, parent)
	case kind == "fcd-export", kind == "metadata":
		return nil
	case kind == "timestep":
		time, err := tabular.ParseTime(attribute(e, "time"))
		if err != nil {
			return err
		}
		if n := len(f.steps); n > 0 && time <= f.steps[n-1].time {
			return fmt.Errorf("the timestep at %v follows the one at %v; times must increase", time, f.steps[n-1].time)
		}
		return f.begin(time, line)
	}
	return f.addSample(sumoID{kind, attribute(e, "id")}, func(name string) string { return attribute(e, name) })
}

func attribute(e xml.StartElement, name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return strings.TrimSpace(a.Value)
		}
	}
	return ""
}
