package bindings

import (
	"math"
	"reflect"
	"regexp"

	lua "github.com/yuin/gopher-lua"

	"github.com/airtime/airtime/models/input"
	"github.com/airtime/airtime/models/setting"
	"github.com/airtime/airtime/models/units"
	"github.com/airtime/airtime/scripting/internal/interpreter"
)

func init() {
	addFunctions([]Function{
		{"sim.read", "", "Returns the text of a file.", reflect.TypeFor[textSettings](), simRead},
		{"sim.read_table", "", "Returns the rows of a CSV or similar file, keyed by lower-case column name, or by number without a header. A column is all numbers or all text, and one headed like x (km) is converted to metres, seconds, bit/s or bytes.", reflect.TypeFor[tableSettings](), simReadTable},
	})
}

// textSettings is what sim.read takes.
type textSettings struct {
	File     setting.File `name:"path" positional:"true" required:"true" help:"a text file"`
	Encoding string       `name:"encoding" auto:"UTF-8 or UTF-16, or else Windows-1252 with a warning" help:"its code page, such as \"windows-1251\""`
}

// tableSettings is what sim.read_table takes.
type tableSettings struct {
	File setting.File `name:"path" positional:"true" required:"true" help:"a table"`
	input.Hints
}

// read leaves a first row of numbers in, unless the script gives header or columns.
func (s tableSettings) read() (*input.Table, error) {
	if s.Header != nil || s.Columns != nil {
		return input.ReadTableWith(s.File, s.Hints)
	}
	file, err := input.Recode(s.File, s.Encoding)
	if err != nil {
		return nil, err
	}
	return input.ReadTable(file)
}

// decodeFile takes a table of settings, or a path alone.
func (c call) decodeFile(settings any, file *setting.File) {
	if c.L.Get(1).Type() == lua.LTTable {
		c.Decode(settings)
		return
	}
	var err error
	*file, err = c.run.options.Inputs.Open(c.Text(1, "path"))
	c.Check(err)
	if c.L.Get(2).Type() == lua.LTTable {
		c.Warnf(`%s ignores a second argument; write %[1]s { "path", encoding = ... }`, c.Name)
	}
}

func simRead(c call) int {
	var s textSettings
	c.decodeFile(&s, &s.File)
	file, err := input.Recode(s.File, s.Encoding)
	c.Check(err)
	text, err := input.Text(file)
	c.Check(err)
	return c.Give(lua.LString(text))
}

// column says how one column of a table is handed to a script.
type column struct {
	key   lua.LValue
	text  bool
	scale float64
}

var (
	headerUnit  = regexp.MustCompile(`[(\[]\s*([^()\[\]]+?)\s*[)\]]\s*$`)
	leadingZero = regexp.MustCompile(`^0\d+$`)
)

// scaleOf returns what turns a number in a header's unit into a bare number as
// scripts write them. Units that have no bare form, such as dBm, are left alone.
func scaleOf(header string) float64 {
	if m := headerUnit.FindStringSubmatch(header); m != nil {
		if d := units.Recognize("1" + m[1]); d != nil {
			if _, err := d.Bare(1); err == nil {
				scale, _ := d.Parse("1" + m[1]) // it has been recognised
				return scale
			}
		}
	}
	return 1
}

// isLabel reports whether a cell would lose something as a number.
func isLabel(cell input.Cell, key lua.LValue) bool {
	return !cell.IsNumber || leadingZero.MatchString(cell.Text) ||
		key == lua.LString("name") || key == lua.LString("id") && (cell.Number != math.Trunc(cell.Number) || math.Abs(cell.Number) >= 1<<53)
}

func (c call) columnsOf(file string, table *input.Table) []column {
	columns, headers := make([]column, len(table.Columns)), map[string]string{}
	for i, header := range table.Columns {
		columns[i] = column{key: lua.LNumber(i + 1), scale: scaleOf(header)}
		if key := input.Key(header); key != "" {
			if other, taken := headers[key]; taken {
				c.Failf("%s: the columns %q and %q would both be read as %s; rename one", file, other, header, key)
			}
			columns[i].key, headers[key] = lua.LString(key), header
		}
	}
	for _, row := range table.Rows {
		for i, cell := range row.Cells {
			if i == len(columns) {
				columns = append(columns, column{key: lua.LNumber(i + 1), scale: 1})
			}
			if cell.Text == "" || !isLabel(cell, columns[i].key) {
				continue
			}
			columns[i].text = true
			if columns[i].scale != 1 {
				c.Failf("%s:%d: %q in the column %q is not a plain number", file, row.Line, cell.Text, table.Columns[i])
			}
		}
	}
	return columns
}

// warnOfWords tells of a few words, such as a row of units, that turn a column of
// numbers into text.
func warnOfWords(file setting.File, table *input.Table, columns []column) {
	for i, column := range columns {
		if !column.text || column.key == lua.LString("name") || column.key == lua.LString("id") {
			continue
		}
		numbers, words, first := 0, 0, input.Row{}
		for _, row := range table.Rows {
			switch {
			case i >= len(row.Cells) || row.Cells[i].Text == "":
			case row.Cells[i].IsNumber:
				numbers++
			default:
				words++
				if words == 1 {
					first = row
				}
			}
		}
		if words > 0 && numbers > words {
			file.Warn(first.Line, `%.40q is no number, so all of column %v is read as text; leave a missing number empty, and start a row of units with "# "`, first.Cells[i].Text, column.key)
			return
		}
	}
}

func simReadTable(c call) int {
	var s tableSettings
	c.decodeFile(&s, &s.File)
	table, err := s.read()
	c.Check(err)
	columns := c.columnsOf(s.File.Name, table)
	warnOfWords(s.File, table, columns)
	return c.Give(interpreter.List(c.run.script, table.Rows, func(row input.Row) lua.LValue {
		t := c.run.script.NewTable(len(columns))
		for i, cell := range row.Cells {
			switch column := columns[i]; {
			case cell.Text == "":
			case column.text:
				t.RawSet(column.key, lua.LString(cell.Text))
			default:
				t.RawSet(column.key, lua.LNumber(cell.Number*column.scale))
			}
		}
		return t
	}))
}
