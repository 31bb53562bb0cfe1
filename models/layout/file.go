package layout

import (
	"fmt"
	"strings"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/input"
	"github.com/airtime/airtime/models/internal/gpx"
	"github.com/airtime/airtime/models/internal/tabular"
	"github.com/airtime/airtime/models/setting"
)

// File puts a node at each row of a table, or at each waypoint of a GPX file, in
// order of appearance.
type File struct {
	File setting.File `name:"path" positional:"true" required:"true" help:"table with columns x and y, or lat and lon, and optionally z and id; or GPX waypoints"`
	input.Hints
	ID      string `name:"id" auto:"a column with a usual name for ids" help:"the column that names the nodes, or \"none\""`
	Degrees *bool  `name:"degrees" auto:"from the header" help:"whether the positions are degrees, with x as the longitude and y as the latitude"`
	Heights *bool  `name:"heights" auto:"true, with a warning if they are far above other nodes" help:"whether the file's heights are used; false puts its nodes at z = 0"`
}

// Places implements Model.
func (f File) Places(func(int) *engine.Stream) ([]Place, error) {
	places, err := f.read()
	if f.Heights != nil && !*f.Heights {
		for i := range places {
			places[i].At.Z = 0
		}
	}
	return places, err
}

func (f File) read() (_ []Place, err error) {
	if f.File, err = input.Recode(f.File, f.Encoding); err != nil {
		return nil, err
	}
	if stream := input.OpenXML(f.File); stream != nil && gpx.Root(stream) == "gpx" {
		return f.readGPX()
	}
	places, err := f.readTable()
	if err != nil && f.isMovement() {
		return nil, fmt.Errorf("%s: this is an ns-2 movement file, not a table of positions; give it as mobility = mobility.file { %q } and leave positions out", f.File.Name, f.File.Name)
	}
	return places, err
}

func (f File) isMovement() bool {
	text, err := input.Text(f.File)
	return err == nil && strings.Contains(text, "$node_(")
}

func (f File) readTable() ([]Place, error) {
	name := f.File.Name
	table, err := input.ReadTableWith(f.File, f.Hints)
	if err != nil {
		return nil, err
	}
	if len(table.Rows) == 0 {
		return nil, fmt.Errorf("%s: the table has no rows of positions", name)
	}
	if err := checkCount(len(table.Rows)); err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	columns, err := f.findColumns(table)
	if err != nil {
		return nil, err
	}
	places, lines := make([]Place, len(table.Rows)), make([]int, len(table.Rows))
	var spread tabular.Spread
	for i, row := range table.Rows {
		if places[i].Name, places[i].At, err = columns.Read(row); err != nil {
			return nil, tabular.AtLine(name, row.Line, err)
		}
		lines[i] = row.Line
		spread.Add(places[i].At)
	}
	if err := f.checkNames(places, lines); err != nil {
		return nil, err
	}
	if columns.Degrees {
		return f.project(places, lines)
	}
	if f.Degrees == nil && !columns.HasUnit() {
		if err := spread.CheckNotDegrees(f.File, lines[0]); err != nil {
			return nil, tabular.AtLine(name, lines[0], err)
		}
	}
	return places, nil
}

func (f File) readGPX() ([]Place, error) {
	name, stream := f.File.Name, input.OpenXML(f.File)
	unused := setting.Changed(f, "header", "columns", "degrees")
	if f.ID != "" && f.ID != tabular.NoID {
		unused = append(unused, "id")
	}
	if len(unused) > 0 {
		return nil, fmt.Errorf("%s: %s is only for tables, and this is GPX", name, unused[0])
	}
	content, err := gpx.Read(stream)
	if err != nil {
		return nil, tabular.AtLine(name, stream.Line(), err)
	}
	if len(content.Waypoints) == 0 {
		return nil, fmt.Errorf("%s: the GPX file has no <wpt>; tracks go to mobility.file", name)
	}
	if err := checkCount(len(content.Waypoints)); err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	var places []Place
	var lines []int
	for _, p := range content.Waypoints {
		if f.ID == tabular.NoID {
			p.Name = ""
		}
		places, lines = append(places, Place{p.Name, p.At}), append(lines, p.Line)
	}
	if err := f.checkNames(places, lines); err != nil {
		return nil, err
	}
	return f.project(places, lines)
}

// checkNames refuses a name that is taken, and warns of the first that nearly is.
func (f File) checkNames(places []Place, lines []int) error {
	same, similar, warned := map[string]int{}, map[string]int{}, false
	for i, p := range places {
		if p.Name == "" {
			continue
		}
		exact, loose := tabular.SameID(p.Name), tabular.SimilarID(p.Name)
		if first, taken := same[exact]; taken {
			return tabular.AtLine(f.File.Name, lines[i], fmt.Errorf(`node %.40q is already on line %d; each node has one position, and timed waypoints go to mobility.file; if these are two nodes, rename one or set id = "none"`, p.Name, lines[first]))
		}
		if first, taken := similar[loose]; taken && !warned {
			warned = true
			f.File.Warn(lines[i], `%.40q and %.40q on line %d look alike, and are taken for two nodes; remove or rename one, or set id = "none"`, p.Name, places[first].Name, lines[first])
		}
		same[exact], similar[loose] = i, i
	}
	return nil
}

func (f File) project(places []Place, lines []int) (_ []Place, err error) {
	projection := tabular.NewProjection(f.File)
	for i := range places {
		if places[i].At, err = projection.Project(places[i].At, lines[i]); err != nil {
			return nil, tabular.AtLine(f.File.Name, lines[i], err)
		}
	}
	return places, nil
}
