package scripting

import (
	"github.com/airtime/airtime/models/catalog"
	"github.com/airtime/airtime/models/setting"
	"github.com/airtime/airtime/scripting/internal/bindings"
)

// Catalog returns a new catalog of the standard models, and of those that a script
// defines by a function. A program may add more.
func Catalog() *setting.Catalog {
	c := catalog.Standard()
	bindings.AddModels(c)
	return c
}

// Function is a function or method that scripts can call, with its Name, Arguments and Help,
// and the type of its Settings if it takes a table of them.
type Function = bindings.Function

// Functions lists all that scripts can call, apart from the models of a catalog.
func Functions() []Function { return bindings.Functions() }
