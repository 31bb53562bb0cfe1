package scenarios

import (
	"embed"
	"io/fs"
	"slices"
	"strings"
)

// A script's data lies in its own folder, so that it also runs by its path. Folders whose
// scripts need the same file each hold a copy.
//
//go:embed tutorial examples studies paper
var embedded embed.FS

// bundle is the folders laid over one another. A built-in's name, and the paths that enter
// its run's id, thus say nothing of the folder that it is kept in.
type bundle struct{}

// Open implements fs.FS.
func (bundle) Open(name string) (fs.File, error) {
	folders, _ := embedded.ReadDir(".") // the root is always there
	for _, folder := range folders {
		if file, err := embedded.Open(folder.Name() + "/" + name); err == nil {
			return file, nil
		}
	}
	return nil, &fs.PathError{Op: "open", Path: name, Err: fs.ErrNotExist}
}

// bundled lists the bundle's files that match a pattern, in order.
func bundled(pattern string) []string {
	names, _ := fs.Glob(embedded, "*/"+pattern) // the patterns are well formed
	for i, name := range names {
		_, names[i], _ = strings.Cut(name, "/")
	}
	slices.Sort(names)
	return slices.Compact(names)
}
