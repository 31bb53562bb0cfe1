// Package scenarios holds the built-in scenarios and studies, which are also the
// examples. It imports scripting and what lies below that.
package scenarios

import (
	"bytes"
	"context"
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/airtime/airtime/models/setting"
	"github.com/airtime/airtime/scripting"
	"github.com/airtime/airtime/traces"
)

//go:embed *.lua data
var bundle embed.FS

// Names lists the built-in scenarios.
func Names() []string {
	names, _ := fs.Glob(bundle, "*.lua") // the pattern is well formed
	for i, name := range names {
		names[i] = strings.TrimSuffix(name, ".lua")
	}
	return names
}

// Load returns a built-in scenario.
func Load(name string) (*scripting.Scenario, error) {
	if !slices.Contains(Names(), name) {
		return nil, setting.Unknown("built-in scenario", name, Names())
	}
	return scripting.LoadBundled(bundle, name)
}

// Copy writes a built-in scenario to a new file, and the files that it reads
// beside it. It overwrites nothing, and returns the paths that it wrote.
func Copy(ctx context.Context, name, file string) (written []string, err error) {
	s, err := Load(name)
	if err != nil {
		return nil, err
	}
	inputs, err := inputsOf(ctx, s)
	if err != nil {
		return nil, err
	}
	defer func() {
		for _, path := range written {
			if err != nil {
				os.Remove(path)
			}
		}
	}()
	if err := create(file, []byte(s.Text)); err != nil {
		return nil, err
	}
	written = append(written, file)
	for _, input := range inputs {
		data, err := bundle.ReadFile(input.Path)
		if err != nil {
			return written, err
		}
		path := filepath.Join(filepath.Dir(file), input.Path)
		if present, err := os.ReadFile(path); err == nil && bytes.Equal(present, data) {
			continue
		}
		if err := create(path, data); err != nil {
			return written, err
		}
		written = append(written, path)
	}
	return written, nil
}

// inputsOf lists the files that a script reads. Those of a study's scenario stay
// built in with it.
func inputsOf(ctx context.Context, s *scripting.Scenario) ([]traces.Input, error) {
	if s.IsStudy() {
		plan, err := s.Plan(ctx, scripting.Options{}, scripting.Request{Params: func(name string) ([]scripting.Param, error) {
			scenario, err := Load(name)
			if err != nil {
				return nil, err
			}
			return scenario.Params(ctx, scripting.Options{})
		}})
		if err != nil {
			return nil, err
		}
		return plan.Design.Study.Inputs, nil
	}
	outcome, err := s.Check(ctx, scripting.Options{})
	if err != nil {
		return nil, err
	}
	return outcome.Inputs, nil
}

func create(path string, data []byte) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	f, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if errors.Is(err, fs.ErrExist) {
		return fmt.Errorf("%s exists already, and is left as it is", path)
	}
	if err != nil {
		return err
	}
	_, err = f.Write(data)
	if err = errors.Join(err, f.Close()); err != nil {
		os.Remove(path)
	}
	return err
}
