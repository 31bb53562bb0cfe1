package traces

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/airtime/airtime/traces/internal/columnar"
)

// formatVersion is the version of the result layout that this package writes,
// and the newest that it reads.
const formatVersion = 1

// Input is a file that a run read.
type Input struct {
	Path   string `json:"path"`
	SHA256 string `json:"sha256"`
	Bytes  int64  `json:"bytes"`
}

// Manifest says what produced a result.
type Manifest struct {
	// FormatVersion is set by Commit.
	FormatVersion  int    `json:"format_version"`
	AirtimeVersion string `json:"airtime_version"`
	// Scenario is a built-in name or a path.
	Scenario string `json:"scenario"`
	// ScenarioText should be UTF-8; other bytes are stored as \xNN.
	ScenarioText string  `json:"scenario_text"`
	Inputs       []Input `json:"inputs"`
	// Sweep is nil for a single run.
	Sweep *Design `json:"sweep,omitempty"`
}

// manifestJSON is a manifest as its file has it.
type manifestJSON struct {
	Manifest
	Modules map[string]string `json:"modules,omitempty"`
}

// withModules returns a sweep's manifest with other modules, and leaves its copies alone.
func (m Manifest) withModules(modules map[string]string) Manifest {
	d := *m.Sweep
	if d.Modules, m.Sweep = modules, &d; len(modules) == 0 {
		d.Modules = nil
	}
	return m
}

func (m Manifest) encode(out io.Writer) error {
	return manifestJSON{Manifest: m, Modules: m.Sweep.Modules}.encode(out)
}

func (m manifestJSON) encode(out io.Writer) error {
	m.FormatVersion = formatVersion
	m.ScenarioText = columnar.ValidText(m.ScenarioText)
	if m.Inputs == nil {
		m.Inputs = []Input{}
	}
	encoder := json.NewEncoder(out)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(m)
}

func readManifest(dir string) (Manifest, error) {
	m, err := readManifestFile(dir, manifestFile)
	return m.Manifest, err
}

func readManifestFile(dir, name string) (manifestJSON, error) {
	path := filepath.Join(dir, name)
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return manifestJSON{}, whyNoManifest(dir)
	} else if err != nil {
		return manifestJSON{}, fmt.Errorf("cannot read a result from %s: %w", dir, err)
	}
	// Unmarshal carries on past a field of the wrong type, so a newer format is
	// recognised even if it changed one.
	var m manifestJSON
	if err = json.Unmarshal(data, &m); m.Sweep != nil {
		m.Sweep.Modules = m.Modules
	}
	switch {
	case m.FormatVersion > formatVersion:
		err = fmt.Errorf("%s has result format %d, but this airtime reads only up to %d; use a newer airtime",
			dir, m.FormatVersion, formatVersion)
	case err != nil:
		err = fmt.Errorf("%s is %w: %w", path, columnar.ErrDamaged, err)
	case m.FormatVersion < 1:
		err = fmt.Errorf("%s is not an airtime manifest: it has no valid format_version", path)
	}
	return m, err
}

func whyNoManifest(dir string) error {
	if _, err := os.Stat(dir); err != nil {
		return fmt.Errorf("cannot read a result from %s: %w", dir, cause(err))
	}
	if _, err := os.Stat(filepath.Join(dir, stagingDir)); err == nil {
		return fmt.Errorf("%s holds no finished result: its run was killed, or is still running", dir)
	}
	return fmt.Errorf("%s is not a result folder: it has no %s", dir, manifestFile)
}
