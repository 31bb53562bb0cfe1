package scenarios_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/airtime/airtime/scenarios"
	"github.com/airtime/airtime/scripting"
)

// This also holds the copies of a data file equal, since a run's id covers what it reads.
func TestAScriptRunsByItsPathAsByItsName(t *testing.T) {
	files, err := filepath.Glob("*/*.lua")
	if err != nil || len(files) != len(scenarios.Names()) {
		t.Fatalf("the files %v are not the built-ins %v: %v", files, scenarios.Names(), err)
	}
	for _, file := range files {
		builtIn := load(t, strings.TrimSuffix(filepath.Base(file), ".lua"))
		if builtIn.IsStudy() {
			continue
		}
		byPath, err := scripting.Load(file)
		if err != nil {
			t.Fatal(err)
		}
		var o scripting.Options
		if slices.Contains([]string{"paper", "optimum"}, builtIn.Name) {
			o.Set = map[string]string{"scheme": "custom"}
		}
		want, err := builtIn.Check(t.Context(), o)
		if err != nil {
			t.Fatal(err)
		}
		if got, err := byPath.Check(t.Context(), o); err != nil || got.RunID != want.RunID {
			t.Errorf("%s: got %+v and %v, want the id %s", file, got, err, want.RunID)
		}
	}
}

func TestAFolderDoesNotHideTheUsersFiles(t *testing.T) {
	t.Chdir(t.TempDir())
	const file, text = "paper/data/first_fit.lua", "return function() return {} end"
	if err := os.MkdirAll(filepath.Dir(file), 0o777); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(file, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	if input, err := load(t, "paper").Input(file); err != nil || input.Bytes != int64(len(text)) {
		t.Errorf("got %+v and %v, want the %d bytes in the working directory", input, err, len(text))
	}
}
