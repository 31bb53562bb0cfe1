package interpreter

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

// Decode decodes what FromLua returned into target.
func (in *Interpreter) Decode(target, given any) error { return in.decoder.Decode(target, given) }

// FromLua converts a value for Decode. Depth is the number of tables that it lies in.
func (in *Interpreter) FromLua(v lua.LValue, depth int) (any, error) {
	if object := in.Behind(v); object != nil {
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
		return in.fromTable(v, depth)
	case *lua.LFunction:
		if name := in.objects.constructors[v]; name != "" {
			return unusable(fmt.Sprintf("the function %s, which needs braces: %[1]s {}", name)), nil
		}
		return in.library.Callback(v), nil
	}
	return unusable("a " + v.Type().String()), nil
}

func (in *Interpreter) fromTable(t *lua.LTable, depth int) (setting.Table, error) {
	var table setting.Table
	if depth > maxNesting {
		return table, errors.New("tables are nested too deeply; does one contain itself?")
	}
	if meta, ok := t.Metatable.(*lua.LTable); ok && !in.objects.strict[t] && meta.RawGetString("__index") != lua.LNil {
		return table, errors.New("keys that a table inherits through __index would be missed; pass a plain table")
	}
	items := 0
	for key, value := range Pairs(t) {
		switch key := key.(type) {
		case lua.LNumber:
			items++
		case lua.LString:
			converted, err := in.FromLua(value, depth+1)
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
		converted, err := in.FromLua(value, depth+1)
		if err != nil {
			return table, err
		}
		table.Items = append(table.Items, converted)
	}
	return table, nil
}

// Pairs visits a table in the order of Lua's pairs, which is repeatable.
func Pairs(t *lua.LTable) iter.Seq2[lua.LValue, lua.LValue] {
	return func(yield func(key, value lua.LValue) bool) {
		key, value := t.Next(lua.LNil)
		for key != lua.LNil && yield(key, value) {
			key, value = t.Next(key)
		}
	}
}

// Keys lists the keys of a table that are text.
func Keys(t *lua.LTable) []string {
	var keys []string
	for key := range Pairs(t) {
		if name, ok := key.(lua.LString); ok {
			keys = append(keys, string(name))
		}
	}
	return keys
}

// ToLua converts a float64, a string or a bool. Anything else is nil.
func ToLua(v any) lua.LValue {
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

// List converts a slice to a Lua list.
func List[T any](in *Interpreter, items []T, convert func(T) lua.LValue) *lua.LTable {
	list := in.Lua.L.CreateTable(len(items), 0)
	for i, item := range items {
		list.RawSetInt(i+1, convert(item))
	}
	return list
}

// NewTable returns a table with room for some keys. LState.NewTable makes room for 64
// entries, which is costly for the dozens of tables that every run starts with.
func (in *Interpreter) NewTable(keys int) *lua.LTable { return in.Lua.L.CreateTable(0, keys) }
