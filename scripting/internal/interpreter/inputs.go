package interpreter

import (
	"strings"

	"github.com/rs/zerolog"

	"github.com/airtime/airtime/models/input"
	"github.com/airtime/airtime/models/setting"
	"github.com/airtime/airtime/scripting/internal/parquetcsv"
	"github.com/airtime/airtime/traces"
)

// Inputs is the files that one run has read.
type Inputs struct {
	from    SearchPath
	onRead  func(in traces.Input, module string)
	shared  *setting.Shared
	files   map[string]setting.File
	list    []traces.Input
	modules map[string]string
}

// NewInputs returns an empty record. OnRead, unless it is nil, hears of each file, and of its
// text if it is Lua. The files' readers send their warnings to the log.
func NewInputs(from SearchPath, log zerolog.Logger, onRead func(in traces.Input, module string)) *Inputs {
	warned := map[string]bool{} // a file may be read for each of many flows
	shared := &setting.Shared{ParquetToCSV: parquetcsv.Convert, Warn: func(message string) {
		if !warned[message] {
			warned[message] = true
			log.Warn().Msg(message)
		}
	}}
	return &Inputs{from: from, onRead: onRead, shared: shared, files: map[string]setting.File{}}
}

// List describes the files, in the order in which they were read.
func (in *Inputs) List() []traces.Input { return in.list }

// Modules returns the text of the Lua files among them, by path.
func (in *Inputs) Modules() map[string]string { return in.modules }

// Shared returns what the readers of the files have in common.
func (in *Inputs) Shared() *setting.Shared { return in.shared }

// Open reads a file once in a run, and notes it.
func (in *Inputs) Open(name string) (setting.File, error) {
	if file, ok := in.files[name]; ok {
		return file, nil
	}
	file, err := in.from.Open(name)
	if err != nil {
		return file, err
	}
	file.Shared = in.shared
	in.files[name] = file
	in.note(name, file)
	return file, nil
}

func (in *Inputs) note(name string, file setting.File) {
	described := asInput(name, file)
	in.list = append(in.list, described)
	var module string
	if strings.HasSuffix(name, ".lua") {
		if in.modules == nil {
			in.modules = map[string]string{}
		}
		module, _ = input.Text(file) // whoever opened the file reports that
		in.modules[name] = module
	}
	if in.onRead != nil {
		in.onRead(described, module)
	}
}

// module finds what require asks for: "a.b" is the file a/b.lua.
func (in *Inputs) module(name string) (chunk, source string, err error) {
	file := strings.TrimSuffix(name, ".lua")
	if !strings.ContainsAny(file, `/\`) {
		file = strings.ReplaceAll(file, ".", "/")
	}
	f, err := in.Open(file + ".lua")
	if err != nil {
		return "", "", err
	}
	source, err = input.Text(f)
	return f.Name, source, err
}
