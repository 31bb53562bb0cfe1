package layout

import (
	"fmt"
	"strings"

	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/input"
	"github.com/airtime/airtime/models/internal/tabular"
	"github.com/airtime/airtime/models/setting"
)

// File puts a node at each row of a table, in order of appearance.
type File struct {
	File setting.File `name:"path" positional:"true" required:"true" help:"table with columns x and y, and optionally z and id"`
}

// Places implements Model.
func (f File) Places(func(int) *engine.Stream) ([]Place, error) {
	places, err := f.read()
	if err != nil && f.isMovement() {
		return nil, fmt.Errorf("%s: this is an ns-2 movement file, not a table of positions; give it as mobility = mobility.file { %q } and leave positions out", f.File.Name, f.File.Name)
	}
	return places, err
}

func (f File) isMovement() bool {
	text, err := input.Text(f.File)
	return err == nil && strings.Contains(text, "$node_(")
}

func (f File) read() ([]Place, error) {
	name := f.File.Name
	table, err := input.ReadTable(f.File)
	if err != nil {
		return nil, err
	}
	if len(table.Rows) == 0 {
		return nil, fmt.Errorf("%s: the table has no rows of positions", name)
	}
	if err := checkCount(len(table.Rows)); err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	columns, err := findColumns(name, table)
	if err != nil {
		return nil, err
	}
	places := make([]Place, len(table.Rows))
	var spread tabular.Spread
	lineOf := map[string]int{}
	for i, row := range table.Rows {
		if places[i].Name, places[i].At, err = columns.Read(row); err != nil {
			return nil, fmt.Errorf("%s:%d: %w", name, row.Line, err)
		}
		spread.Add(places[i].At)
		if id := places[i].Name; id != "" {
			if first := lineOf[id]; first != 0 {
				return nil, fmt.Errorf("%s:%d: node %.40q is already on line %d; a table of positions has one row per node, and timed waypoints go to mobility.file", name, row.Line, id, first)
			}
			lineOf[id] = row.Line
		}
	}
	if err := columns.RefuseDegrees(spread); err != nil {
		return nil, fmt.Errorf("%s:%d: %w", name, table.Rows[0].Line, err)
	}
	return places, nil
}
