package main

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/airtime/airtime/"

// layers are the top-level folders, of which each may import only later ones.
var layers = []string{"cmd", "bench", "scenarios", "scripting", "traces", "models", "engine"}

// confined gives the lowest layer that may import a library.
var confined = map[string]string{"github.com/yuin/gopher-lua": "scripting", "github.com/parquet-go/": "traces"}

func layerOf(path string) int {
	top, _, _ := strings.Cut(path, "/")
	return slices.Index(layers, top)
}

func TestImportsPointDown(t *testing.T) {
	files := 0
	err := fs.WalkDir(os.DirFS("../.."), ".", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, ".go") || strings.HasPrefix(path, ".") {
			return err
		}
		files++
		from := layerOf(path)
		if from < 0 {
			t.Errorf("%s is outside the top-level folders %v", path, layers)
		}
		file, err := parser.ParseFile(token.NewFileSet(), filepath.Join("../..", path), nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		for _, spec := range file.Imports {
			imported := strings.Trim(spec.Path.Value, `"`)
			own, isOwn := strings.CutPrefix(imported, module)
			bad := imported == "C" || isOwn && layerOf(own) < from
			for library, lowest := range confined {
				bad = bad || strings.HasPrefix(imported, library) && from > layerOf(lowest)
			}
			if bad {
				t.Errorf("%s may not import %s", path, imported)
			}
		}
		return nil
	})
	if err != nil || files < len(layers) {
		t.Fatal(files, err)
	}
}
