package bindings

import (
	"reflect"
	"slices"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/airtime/airtime/models/setting"
	"github.com/airtime/airtime/scripting/internal/interpreter"
)

// Function is a function or method that scripts can call.
type Function struct {
	// Name is like "sim.at", or "node:position" for a method.
	Name string
	// Arguments is empty if there are none, or if the function takes Settings.
	Arguments string
	Help      string
	// Settings is the struct that its one table is decoded into, or nil.
	Settings reflect.Type

	body func(call) int
}

// luaModel is a model whose settings hold a Lua function.
type luaModel struct {
	name     string
	settings any
	help     string
}

// The subjects' init functions fill these, and nothing changes them later.
var (
	functions  []Function
	models     []luaModel
	metatables = map[string]func(r *Run, methods, meta *lua.LTable){}
)

// addFunctions registers functions. A new family or class needs nothing more.
func addFunctions(list []Function) {
	functions = append(functions, list...)
	slices.SortStableFunc(functions, func(a, b Function) int { return comparePlaces(a.Name, b.Name) })
}

// addModel registers a model, as setting.Catalog.Add does.
func addModel(name string, settings any, help string) {
	models = append(models, luaModel{name, settings, help})
	slices.SortStableFunc(models, func(a, b luaModel) int { return comparePlaces(a.name, b.name) })
}

// addMetatable registers what a class needs besides its methods.
func addMetatable(class string, fill func(r *Run, methods, meta *lua.LTable)) {
	metatables[class] = fill
}

// Functions lists all that scripts can call, apart from models.
func Functions() []Function { return slices.Clone(functions) }

// AddModels adds the models that a script defines by a function.
func AddModels(c *setting.Catalog) {
	for _, m := range models {
		c.Add(m.name, m.settings, m.help)
	}
}

// library returns the registered functions, as those of this run.
func (r *Run) library() interpreter.Library {
	return interpreter.Library{
		Functions: func(yield func(string, func(interpreter.Call) int) bool) {
			for _, f := range functions {
				if strings.Contains(f.Name, ".") && !yield(f.Name, r.bind(f.body)) {
					return
				}
			}
		},
		Class: func(class string, methods, meta *lua.LTable) {
			for _, f := range functions {
				if method, ok := strings.CutPrefix(f.Name, class+":"); ok {
					methods.RawSetString(method, r.function(f.Name, f.body))
				}
			}
			if fill := metatables[class]; fill != nil {
				fill(r, methods, meta)
			}
		},
		Callback: func(fn *lua.LFunction) any { return callback{r, fn} },
	}
}
