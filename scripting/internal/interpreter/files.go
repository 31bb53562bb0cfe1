package interpreter

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/airtime/airtime/models/input"
	"github.com/airtime/airtime/models/setting"
	"github.com/airtime/airtime/scripting/internal/lua51/compile"
	"github.com/airtime/airtime/traces"
)

const maxFileSize = 1 << 30

// SearchPath is where the files that a script names are sought.
type SearchPath struct {
	// Bundle, unless it is nil, is searched first.
	Bundle fs.FS
	// Dir is the folder that relative paths start from.
	Dir string
}

// Open reads a file that the script names.
func (s SearchPath) Open(name string) (setting.File, error) {
	if s.Bundle != nil {
		if data, err := fs.ReadFile(s.Bundle, name); err == nil {
			return setting.File{Name: name, Data: data}, nil
		}
	}
	place := name
	if !filepath.IsAbs(name) {
		place = filepath.Join(s.Dir, name)
	}
	data, err := ReadFile(place)
	if errors.Is(err, fs.ErrNotExist) && place != name {
		err = fmt.Errorf("%w (paths are relative to the scenario file)", err)
	}
	return setting.File{Name: place, Data: data}, err
}

// ReadFile reads a file of a bounded size, and words its errors for a user.
func ReadFile(name string) ([]byte, error) {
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

// Input describes a file that the script names, as it is now.
func (s SearchPath) Input(name string) (traces.Input, error) {
	file, err := s.Open(name)
	return asInput(name, file), err
}

func asInput(name string, file setting.File) traces.Input {
	return traces.Input{Path: name, SHA256: fmt.Sprintf("%x", sha256.Sum256(file.Data)), Bytes: int64(len(file.Data))}
}

// CheckModule reports a syntax error in a Lua file, if the file can be read.
func (s SearchPath) CheckModule(name string) error {
	file, unread := s.Open(name)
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
