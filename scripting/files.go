package scripting

import (
	lua "github.com/yuin/gopher-lua"

	"github.com/airtime/airtime/models/input"
	"github.com/airtime/airtime/models/setting"
)

func (c call) file(i int) setting.File {
	file, err := c.r.open(c.text(i, "path"))
	c.check(err)
	return file
}

func (r *run) simRead(c call) int {
	text, err := input.Text(c.file(1))
	c.check(err)
	return c.give(lua.LString(text))
}

func (r *run) simReadTable(c call) int {
	file := c.file(1)
	table, err := input.ReadTable(file)
	c.check(err)
	keys, headers := make([]lua.LValue, len(table.Columns)), map[string]string{}
	for i, header := range table.Columns {
		key := input.Key(header)
		if key == "" {
			continue
		}
		if other, taken := headers[key]; taken {
			c.failf("%s: the columns %q and %q would both be read as %s; rename one", file.Name, other, header, key)
		}
		keys[i], headers[key] = lua.LString(key), header
	}
	return c.give(listOf(r, table.Rows, func(row input.Row) lua.LValue {
		t := r.lua.L.CreateTable(0, len(keys))
		for i, cell := range row.Cells {
			var key lua.LValue = lua.LNumber(i + 1)
			if i < len(keys) && keys[i] != nil {
				key = keys[i]
			}
			if cell.IsNumber {
				t.RawSet(key, lua.LNumber(cell.Number))
			} else if cell.Text != "" {
				t.RawSet(key, lua.LString(cell.Text))
			}
		}
		return t
	}))
}
