package mobility

import (
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/geo"
	"github.com/airtime/airtime/models/input"
	"github.com/airtime/airtime/models/internal/tabular"
)

// sumoParents says where each element of SUMO's floating car data may stand:
// https://sumo.dlr.de/docs/Simulation/Output/FCDOutput.html
var sumoParents = map[string][2]string{
	"fcd-export": {"", ""},
	"timestep":   {"fcd-export", "fcd-export"},
	"vehicle":    {"timestep", "timestep"},
	"person":     {"timestep", "vehicle"},
	"container":  {"timestep", "vehicle"},
}

// sumoGeo is in the comment in which SUMO records its options.
var sumoGeo = regexp.MustCompile(`<fcd-output\.geo\s+value\s*=\s*["'](?i:true|1|yes|on|x|t)["']`)

const sumoInMetres = "run SUMO without --fcd-output.geo to get metres"

func readSUMO(file string, stream *input.XML, gaps *string) ([]Track, error) {
	f := fleet{latest: map[sumoID]*sumoNode{}}
	if gaps != nil {
		f.gaps = *gaps
	}
	if err := f.parse(stream); err != nil {
		return nil, fmt.Errorf("%s:%d: %w", file, stream.Line(), err)
	}
	tracks, err := f.tracks()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", file, err)
	}
	return tracks, nil
}

func (f *fleet) parse(stream *input.XML) error {
	open := []string{""}
	for {
		token, err := stream.Next()
		if errors.Is(err, io.EOF) {
			return nil
		}
		switch t := token.(type) {
		case xml.StartElement:
			err = f.element(t, open[len(open)-1])
			open = append(open, t.Name.Local)
		case xml.EndElement:
			open = open[:len(open)-1]
		case xml.CharData:
			err = fmt.Errorf("the text %.40q stands outside any tag", string(t))
		case xml.Comment:
			if sumoGeo.Match(t) {
				err = errors.New("the positions are longitude and latitude; " + sumoInMetres)
			}
		}
		if err != nil {
			return err
		}
	}
}

func (f *fleet) element(e xml.StartElement, parent string) error {
	kind := e.Name.Local
	switch parents, known := sumoParents[kind]; {
	case parent == "" && kind != "fcd-export":
		return fmt.Errorf("this is XML with the root <%.40s>; only <fcd-export>, which sumo --fcd-output writes, can be read", kind)
	case !known || parent != parents[0] && parent != parents[1]:
		return fmt.Errorf("<%.40s> does not belong in <%s>", kind, parent)
	case kind == "fcd-export":
		return nil
	case kind == "timestep":
		time, err := tabular.ParseTime(attribute(e, "time"))
		if err != nil {
			return err
		}
		return f.step(time)
	}
	id := attribute(e, "id")
	if id == "" || attribute(e, "x") == "" || attribute(e, "y") == "" {
		return fmt.Errorf("a <%s> needs an id, x and y; check --fcd-output.attributes", kind)
	}
	number := func(name string) (float64, error) {
		return parseNumber(name, cmp.Or(attribute(e, name), "0"), -geo.Extent, geo.Extent)
	}
	x, errX := number("x")
	y, errY := number("y")
	z, errZ := number("z")
	speed, errSpeed := number("speed")
	if err := cmp.Or(errX, errY, errZ, errSpeed); err != nil {
		return err
	}
	return f.sight(sumoID{kind, id}, geo.Point{X: x, Y: y, Z: z}, speed)
}

func attribute(e xml.StartElement, name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return strings.TrimSpace(a.Value)
		}
	}
	return ""
}

// step begins a timestep.
func (f *fleet) step(time engine.Time) error {
	if n := len(f.steps); n > 0 && time <= f.steps[n-1] {
		return fmt.Errorf("the timestep at %v follows the one at %v; times must increase", time, f.steps[n-1])
	}
	if len(f.steps) == maxFixes {
		return errTooManyFixes
	}
	f.steps = append(f.steps, time)
	return nil
}
