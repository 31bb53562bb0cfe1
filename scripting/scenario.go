package scripting

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"

	"github.com/airtime/airtime/models/input"
	"github.com/airtime/airtime/models/setting"
	"github.com/airtime/airtime/scripting/internal/lua51"
	"github.com/airtime/airtime/scripting/internal/lua51/compile"
	"github.com/airtime/airtime/traces"
)

const maxFileSize = 1 << 30

// Scenario is a script, ready to be run any number of times.
type Scenario struct {
	// Name is the script's path as it was given, or its built-in name.
	Name string
	Text string

	dir      string // that the script's paths start from
	bundle   fs.FS  // searched first, for a built-in script
	compiled lua51.Cache
}

// Load reads a scenario from a file, in any usual encoding.
func Load(file string) (*Scenario, error) {
	data, err := readFile(file)
	if err != nil {
		return nil, err
	}
	text, err := input.Text(setting.File{Name: file, Data: data})
	return &Scenario{Name: file, Text: text, dir: filepath.Dir(file)}, err
}

// LoadBundled reads the scenario name.lua from a file system. The files that it
// names are sought beside it, and then from the working directory.
func LoadBundled(bundle fs.FS, name string) (*Scenario, error) {
	data, err := fs.ReadFile(bundle, name+".lua")
	if err != nil {
		return nil, err
	}
	beside, err := fs.Sub(bundle, path.Dir(name))
	return &Scenario{Name: name, Text: string(data), dir: ".", bundle: beside}, err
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
	if s.bundle != nil {
		return s.Name + ".lua"
	}
	return s.Name
}

// open reads a file that the script names.
func (s *Scenario) open(name string) (setting.File, error) {
	if s.bundle != nil {
		if data, err := fs.ReadFile(s.bundle, name); err == nil {
			return setting.File{Name: name, Data: data}, nil
		}
	}
	place := name
	if !filepath.IsAbs(name) {
		place = filepath.Join(s.dir, name)
	}
	data, err := readFile(place)
	if errors.Is(err, fs.ErrNotExist) && place != name {
		err = fmt.Errorf("%w (paths are relative to the scenario file)", err)
	}
	return setting.File{Name: place, Data: data}, err
}

func readFile(name string) ([]byte, error) {
	fail := func(err error) ([]byte, error) {
		if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
			err = pathErr.Err
		}
		return nil, fmt.Errorf("cannot read %s: %w", name, err)
	}
	tooLarge := errors.New("it is larger than 1 GiB")
	f, err := os.Open(name)
	if err != nil {
		return fail(err)
	}
	defer f.Close()
	if info, err := f.Stat(); err == nil && info.Size() > maxFileSize {
		return fail(tooLarge)
	}
	data, err := io.ReadAll(io.LimitReader(f, maxFileSize+1))
	if err != nil {
		return fail(err)
	}
	if len(data) > maxFileSize {
		return fail(tooLarge)
	}
	return data, nil
}

// open reads a file once in a run, and notes it as an input.
func (r *run) open(name string) (setting.File, error) {
	if file, ok := r.files[name]; ok {
		return file, nil
	}
	file, err := r.scenario.open(name)
	if err != nil {
		return file, err
	}
	file.Shared = r.shared()
	r.files[name] = file
	r.noteInput(asInput(name, file), file)
	return file, nil
}

func (r *run) noteInput(in traces.Input, file setting.File) {
	r.outcome.Inputs = append(r.outcome.Inputs, in)
	var module string
	if strings.HasSuffix(in.Path, ".lua") {
		if r.outcome.modules == nil {
			r.outcome.modules = map[string]string{}
		}
		module, _ = input.Text(file) // whoever reads it reports that
		r.outcome.modules[in.Path] = module
	}
	if r.options.Read != nil {
		r.options.Read(in, module)
	}
}

// Input describes a file that the script names, as it is now.
func (s *Scenario) Input(name string) (traces.Input, error) {
	file, err := s.open(name)
	return asInput(name, file), err
}

func asInput(name string, file setting.File) traces.Input {
	return traces.Input{Path: name, SHA256: fmt.Sprintf("%x", sha256.Sum256(file.Data)), Bytes: int64(len(file.Data))}
}

// module finds what require asks for: "a.b" is the file a/b.lua.
func (r *run) module(name string) (chunk, source string, err error) {
	file := strings.TrimSuffix(name, ".lua")
	if !strings.ContainsAny(file, `/\`) {
		file = strings.ReplaceAll(file, ".", "/")
	}
	f, err := r.open(file + ".lua")
	if err != nil {
		return "", "", err
	}
	source, err = input.Text(f)
	return f.Name, source, err
}

// CheckModule reports a syntax error in a Lua file that the script names. A file that
// cannot be read is no error, since the script may no longer need it.
func (s *Scenario) CheckModule(name string) error {
	file, unread := s.open(name)
	if unread == nil {
		source, err := input.Text(file)
		if err != nil {
			return err
		}
		if _, fault := compile.Chunk(file.Name, source); fault != nil {
			return fmt.Errorf("%s:%d: %s", file.Name, fault.Line, fault.Message)
		}
	}
	return nil
}
