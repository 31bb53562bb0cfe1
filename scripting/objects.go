package scripting

import (
	"fmt"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/airtime/airtime/models/setting"
)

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

// behind returns the Go value that v stands for, or nil.
func (o *objects) behind(v lua.LValue) any {
	switch v := v.(type) {
	case *lua.LUserData:
		return v.Value
	case *lua.LTable:
		return o.goValues[v]
	}
	return nil
}

func (r *run) installGlobals() {
	r.objects = objects{
		map[*lua.LTable]any{}, map[any]*lua.LTable{}, map[string]*lua.LTable{},
		map[*lua.LFunction]string{}, map[*lua.LTable]bool{},
	}
	families := map[string]*lua.LTable{}
	install := func(name string, fn *lua.LFunction) {
		family, member, _ := strings.Cut(name, ".")
		t := families[family]
		if t == nil {
			t = r.smallTable()
			families[family] = t
			r.lua.L.SetGlobal(family, t)
			r.strict(t, family, "name", func() []string { return keysOf(t) })
		}
		t.RawSetString(member, fn)
	}
	for _, f := range functions() {
		if strings.Contains(f.Name, ".") {
			install(f.Name, r.function(f.Name, f.body))
		}
	}
	for _, model := range r.options.Catalog.Models() {
		constructor := r.function(model.Name, func(r *run, c call) int { return r.construct(c, model) })
		r.objects.constructors[constructor] = model.Name
		install(model.Name, constructor)
	}
	r.watchGlobals()
}

// watchGlobals warns, once for each name, of reading a global that was never set.
// Lua allows it, but a misspelt name is nil, and a nil setting is its default.
func (r *run) watchGlobals() {
	warned := map[lua.LValue]bool{}
	meta := r.smallTable()
	meta.RawSetString("__index", r.function("globals", func(r *run, c call) int {
		if name, ok := c.L.Get(2).(lua.LString); ok && !warned[name] {
			warned[name] = true
			file, line := r.lua.Where(c.L)
			r.options.Log.Warn().Msgf("%s:%d: the global %s has no value, so it reads as nil", file, line, string(name))
		}
		return c.give(lua.LNil)
	}))
	r.lua.L.G.Global.Metatable = meta
}

// smallTable is for the dozens of tables that every run starts with. NewTable
// makes room for 64 entries, which was a third of a tiny run's time.
func (r *run) smallTable() *lua.LTable { return r.lua.L.CreateTable(0, 4) }

func keysOf(t *lua.LTable) []string {
	var keys []string
	for key := range pairs(t) {
		if name, ok := key.(lua.LString); ok {
			keys = append(keys, string(name))
		}
	}
	return keys
}

// construct is every model's function, such as mac.dcf.
func (r *run) construct(c call, model setting.Model) int {
	settings, err := r.decoder.Model(model, c.settings())
	c.check(err)
	if doubtful, ok := settings.(interface{ Warning() string }); ok && doubtful.Warning() != "" {
		file, line := r.lua.Where(c.L)
		r.options.Log.Warn().Msgf("%s:%d: %s: %s", file, line, model.Name, doubtful.Warning())
	}
	return c.give(r.userdata("model", settings))
}

func (r *run) userdata(class string, value any) *lua.LUserData {
	u := r.lua.L.NewUserData()
	u.Value, u.Metatable = value, r.class(class)
	return u
}

// object returns the one table that stands for a Go value. Fill gives a new one
// its fields.
func (r *run) object(class string, value any, fill func(*lua.LTable)) *lua.LTable {
	t := r.objects.tables[value]
	if t == nil {
		t = r.lua.L.CreateTable(0, 4)
		t.Metatable = r.class(class)
		r.objects.tables[value], r.objects.goValues[t] = t, value
		fill(t)
	}
	return t
}

// class returns the metatable that holds the functions named "class:method".
func (r *run) class(class string) *lua.LTable {
	if meta := r.objects.classes[class]; meta != nil {
		return meta
	}
	meta, methods := r.smallTable(), r.smallTable()
	for _, f := range functions() {
		if method, ok := strings.CutPrefix(f.Name, class+":"); ok {
			methods.RawSetString(method, r.function(f.Name, f.body))
		}
	}
	meta.RawSetString("__index", methods)
	meta.RawSetString("__tostring", r.function("tostring", func(r *run, c call) int {
		value := r.objects.behind(c.L.Get(1))
		if name := r.options.Catalog.NameOf(value); name != "" {
			return c.give(lua.LString(name))
		}
		if named, ok := value.(fmt.Stringer); ok {
			return c.give(lua.LString(named.String()))
		}
		return c.give(lua.LString(class))
	}))
	switch class {
	case "random":
		meta.RawSetString("__call", methods.RawGetString("uniform"))
		r.strict(methods, class, "method", func() []string { return keysOf(methods) })
	case "model":
		meta.RawSetString("__index", r.function("model", func(_ *run, c call) int {
			c.failf("a model's settings cannot be read back; keep them in a variable")
			return 0
		}))
	}
	r.objects.classes[class] = meta
	return meta
}
