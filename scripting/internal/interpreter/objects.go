package interpreter

import (
	"fmt"

	lua "github.com/yuin/gopher-lua"
)

const modelClass = "model"

// objects ties Go values to the Lua values that stand for them. Nodes and flows
// are tables, so that scripts can keep their own fields on them. Models, timers
// and random streams are userdata.
type objects struct {
	goValues     map[*lua.LTable]any
	tables       map[any]*lua.LTable
	classes      map[string]*lua.LTable
	constructors map[*lua.LFunction]string
	strict       map[*lua.LTable]bool
}

func newObjects() objects {
	return objects{
		goValues: map[*lua.LTable]any{}, tables: map[any]*lua.LTable{}, classes: map[string]*lua.LTable{},
		constructors: map[*lua.LFunction]string{}, strict: map[*lua.LTable]bool{},
	}
}

// Behind returns the Go value that v stands for, or nil.
func (in *Interpreter) Behind(v lua.LValue) any {
	switch v := v.(type) {
	case *lua.LUserData:
		return v.Value
	case *lua.LTable:
		return in.objects.goValues[v]
	}
	return nil
}

// Userdata returns a new object of a class, which stands for a Go value.
func (in *Interpreter) Userdata(class string, value any) *lua.LUserData {
	u := in.Lua.L.NewUserData()
	u.Value, u.Metatable = value, in.class(class)
	return u
}

// Object returns the one table that stands for a Go value. Fill gives a new one
// its fields.
func (in *Interpreter) Object(class string, value any, fill func(*lua.LTable)) *lua.LTable {
	t := in.objects.tables[value]
	if t == nil {
		t = in.NewTable(4)
		t.Metatable = in.class(class)
		in.objects.tables[value], in.objects.goValues[t] = t, value
		fill(t)
	}
	return t
}

// class returns the metatable of a class.
func (in *Interpreter) class(name string) *lua.LTable {
	if meta := in.objects.classes[name]; meta != nil {
		return meta
	}
	meta, methods := in.NewTable(4), in.NewTable(4)
	meta.RawSetString("__index", methods)
	meta.RawSetString("__tostring", in.Function("tostring", func(c Call) int {
		value := in.Behind(c.L.Get(1))
		if model := in.decoder.Catalog.NameOf(value); model != "" {
			return c.Give(lua.LString(model))
		}
		if named, ok := value.(fmt.Stringer); ok {
			return c.Give(lua.LString(named.String()))
		}
		return c.Give(lua.LString(name))
	}))
	if name == modelClass {
		meta.RawSetString("__index", in.Function(name, func(c Call) int {
			c.Failf("a model's settings cannot be read back; keep them in a variable")
			return 0
		}))
	} else {
		in.library.Class(name, methods, meta)
	}
	in.objects.classes[name] = meta
	return meta
}
