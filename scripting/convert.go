package scripting

import (
	"errors"
	"fmt"
	"iter"

	lua "github.com/yuin/gopher-lua"

	"github.com/airtime/airtime/models/setting"
)

// maxNesting is deeper than any setting, and stops a table that contains itself.
const maxNesting = 16

// unusable stands for a Lua value that no setting takes, and says what it is.
type unusable string

func (u unusable) String() string { return string(u) }

// fromLua converts a value for setting.Decoder.
func (r *run) fromLua(v lua.LValue, depth int) (any, error) {
	if object := r.objects.behind(v); object != nil {
		return object, nil
	}
	switch v := v.(type) {
	case *lua.LNilType:
		return nil, nil
	case lua.LBool:
		return bool(v), nil
	case lua.LNumber:
		return float64(v), nil
	case lua.LString:
		return string(v), nil
	case *lua.LTable:
		return r.fromTable(v, depth)
	case *lua.LFunction:
		if name := r.objects.constructors[v]; name != "" {
			return unusable(fmt.Sprintf("the function %s, which needs braces: %[1]s {}", name)), nil
		}
		return callback{r, v}, nil
	}
	return unusable("a " + v.Type().String()), nil
}

func (r *run) fromTable(t *lua.LTable, depth int) (setting.Table, error) {
	var table setting.Table
	if depth > maxNesting {
		return table, errors.New("tables are nested too deeply; does one contain itself?")
	}
	if meta, ok := t.Metatable.(*lua.LTable); ok && !r.objects.strict[t] && meta.RawGetString("__index") != lua.LNil {
		return table, errors.New("keys that a table inherits through __index would be missed; pass a plain table")
	}
	items := 0
	for key, value := range pairs(t) {
		switch key := key.(type) {
		case lua.LNumber:
			items++
		case lua.LString:
			converted, err := r.fromLua(value, depth+1)
			if err != nil {
				return table, err
			}
			table.Pairs = append(table.Pairs, setting.Pair{Key: string(key), Value: converted})
		default:
			return table, fmt.Errorf("a %s cannot be a key", key.Type())
		}
	}
	for i := 1; i <= items; i++ {
		value := t.RawGet(lua.LNumber(i))
		if value == lua.LNil {
			return table, fmt.Errorf("item %d of a list is nil; lists count from 1 and have no gaps", i)
		}
		converted, err := r.fromLua(value, depth+1)
		if err != nil {
			return table, err
		}
		table.Items = append(table.Items, converted)
	}
	return table, nil
}

// pairs visits a table in the order of Lua's pairs, which is repeatable.
func pairs(t *lua.LTable) iter.Seq2[lua.LValue, lua.LValue] {
	return func(yield func(key, value lua.LValue) bool) {
		key, value := t.Next(lua.LNil)
		for key != lua.LNil && yield(key, value) {
			key, value = t.Next(key)
		}
	}
}

func toLua(v any) lua.LValue {
	switch v := v.(type) {
	case float64:
		return lua.LNumber(v)
	case string:
		return lua.LString(v)
	case bool:
		return lua.LBool(v)
	}
	return lua.LNil
}

func listOf[T any](r *run, items []T, convert func(T) lua.LValue) *lua.LTable {
	list := r.lua.L.CreateTable(len(items), 0)
	for i, item := range items {
		list.RawSetInt(i+1, convert(item))
	}
	return list
}
