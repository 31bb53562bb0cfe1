package scripting

import (
	"io/fs"
	"path"
	"path/filepath"
	"strings"

	"github.com/airtime/airtime/models/input"
	"github.com/airtime/airtime/models/setting"
	"github.com/airtime/airtime/scripting/internal/interpreter"
	"github.com/airtime/airtime/scripting/internal/lua51"
	"github.com/airtime/airtime/traces"
)

// Scenario is a script, ready to be run any number of times.
type Scenario struct {
	// Name is the script's path as it was given, or its built-in name.
	Name string
	Text string

	files    interpreter.SearchPath
	compiled lua51.Cache
}

// Load reads a scenario from a file, in any usual encoding.
func Load(file string) (*Scenario, error) {
	data, err := interpreter.ReadFile(file)
	if err != nil {
		return nil, err
	}
	text, err := input.Text(setting.File{Name: file, Data: data})
	return &Scenario{Name: file, Text: text, files: interpreter.SearchPath{Dir: filepath.Dir(file)}}, err
}

// LoadBundled reads the scenario name.lua from a file system. The files that it
// names are sought beside it, and then from the working directory.
func LoadBundled(bundle fs.FS, name string) (*Scenario, error) {
	data, err := fs.ReadFile(bundle, name+".lua")
	if err != nil {
		return nil, err
	}
	beside, err := fs.Sub(bundle, path.Dir(name))
	return &Scenario{Name: name, Text: string(data), files: interpreter.SearchPath{Bundle: beside, Dir: "."}}, err
}

// Summary returns the script's first line, if that is a comment.
func (s *Scenario) Summary() string {
	line, _, _ := strings.Cut(s.Text, "\n")
	if comment, ok := strings.CutPrefix(line, "--"); ok {
		return strings.TrimSpace(comment)
	}
	return ""
}

// file is the name that messages give the script.
func (s *Scenario) file() string {
	if s.files.Bundle != nil {
		return s.Name + ".lua"
	}
	return s.Name
}

// Input describes a file that the script names, as it is now.
func (s *Scenario) Input(name string) (traces.Input, error) { return s.files.Input(name) }

// CheckModule reports a syntax error in a Lua file that the script names. A file that
// cannot be read is no error, since the script may no longer need it.
func (s *Scenario) CheckModule(name string) error { return s.files.CheckModule(name) }
