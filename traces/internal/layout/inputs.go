package layout

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// Input is a file that a run read.
type Input struct {
	Path   string `json:"path"`
	SHA256 string `json:"sha256"`
	Bytes  int64  `json:"bytes"`
}

// ErrInputChanged marks the refusal to mix runs that read different versions of a file.
var ErrInputChanged = errors.New("changed while the sweep ran")

// InputSet has one version of each input, by its path.
type InputSet map[string]Input

// InputsOf returns the inputs that a manifest lists.
func InputsOf(m Manifest) InputSet {
	set := InputSet{}
	for _, input := range m.Inputs {
		set[input.Path] = input
	}
	return set
}

// Add adds all of the inputs or, if the set has another version of one, none.
func (set InputSet) Add(inputs []Input) error {
	for _, input := range inputs {
		if other, ok := set[input.Path]; ok && other != input {
			return fmt.Errorf("%s %w; put it back and resume, or resume with --redo-changed", input.Path, ErrInputChanged)
		}
	}
	for _, input := range inputs {
		set[input.Path] = input
	}
	return nil
}

// Sorted lists the inputs in order of path.
func (set InputSet) Sorted() []Input {
	return slices.SortedFunc(maps.Values(set), func(a, b Input) int { return strings.Compare(a.Path, b.Path) })
}
