// Package scenarios holds the built-in scripts: the tutorial's steps in tutorial, small
// scenarios to start from in examples, the paper's network and its studies in paper, and
// other comparisons in studies. A built-in's name is that of its file, whatever the folder.
// The package imports scripting and what lies below that.
package scenarios

import (
	"bytes"
	"context"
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

// Names lists the built-in scenarios.
func Names() []string {
	names := bundled("*.lua")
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
	return scripting.LoadBundled(bundle{}, name)
}

// Copy writes a built-in scenario to a new file, and beside it the files that it
// reads or names. It overwrites nothing, and returns the paths that it wrote.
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
	for _, name := range filesOf(s, inputs) {
		data, err := fs.ReadFile(bundle{}, name)
		if err != nil {
			return written, err
		}
		path := filepath.Join(filepath.Dir(file), name)
		// A file that only some parameters need may be the user's edit of an earlier copy.
		needed := slices.ContainsFunc(inputs, func(input traces.Input) bool { return input.Path == name })
		if present, err := os.ReadFile(path); err == nil && (!needed || bytes.Equal(present, data)) {
			continue
		}
		if err := create(path, data); err != nil {
			return written, err
		}
		written = append(written, path)
	}
	return written, nil
}

// filesOf adds to what a script reads with its defaults the files that it names, and so
// may read with other values.
func filesOf(s *scripting.Scenario, inputs []traces.Input) (names []string) {
	for _, input := range inputs {
		names = append(names, input.Path)
	}
	for _, file := range bundled("data/*") {
		module := strings.TrimSuffix(file, ".lua")
		if !slices.Contains(names, file) && (strings.Contains(s.Text, module) || strings.Contains(s.Text, strings.ReplaceAll(module, "/", "."))) {
			names = append(names, file)
		}
	}
	return names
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
