package layout

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/airtime/airtime/traces/internal/columnar"
	"github.com/airtime/airtime/traces/internal/disk"
)

// FormatVersion is the version of the result layout that this package writes,
// and the newest that it reads.
const FormatVersion = 1

// Manifest says what produced a result.
type Manifest struct {
	// FormatVersion is set when the manifest is written.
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

// StoredManifest is a manifest as its file has it.
type StoredManifest struct {
	Manifest
	Modules map[string]string `json:"modules,omitempty"`
}

// Encode writes the file's text.
func (m StoredManifest) Encode(out io.Writer) error {
	m.FormatVersion = FormatVersion
	m.ScenarioText = columnar.ValidText(m.ScenarioText)
	if m.Inputs == nil {
		m.Inputs = []Input{}
	}
	encoder := json.NewEncoder(out)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(m)
}

// ReadManifest reads the manifest of a single run or of a sweep.
func ReadManifest(dir string) (StoredManifest, error) { return readManifestFile(dir, ManifestFile) }

func readManifestFile(dir, name string) (StoredManifest, error) {
	path := filepath.Join(dir, name)
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return StoredManifest{}, whyNoManifest(dir)
	} else if err != nil {
		return StoredManifest{}, fmt.Errorf("cannot read a result from %s: %w", dir, err)
	}
	// Unmarshal carries on past a field of the wrong type, so a newer format is
	// recognised even if it changed one.
	var m StoredManifest
	err = json.Unmarshal(data, &m)
	if m.Sweep != nil {
		m.Sweep.Modules = m.Modules
	}
	switch {
	case m.FormatVersion > FormatVersion:
		err = fmt.Errorf("%s has result format %d, but this airtime reads only up to %d; use a newer airtime",
			dir, m.FormatVersion, FormatVersion)
	case err != nil:
		err = fmt.Errorf("%s is %w: %w", path, columnar.ErrDamaged, err)
	case m.FormatVersion < 1:
		err = fmt.Errorf("%s is not an airtime manifest: it has no valid format_version", path)
	}
	return m, err
}

func whyNoManifest(dir string) error {
	if _, err := os.Stat(dir); err != nil {
		return fmt.Errorf("cannot read a result from %s: %w", dir, disk.Cause(err))
	}
	if _, err := os.Stat(filepath.Join(dir, IncompleteDir)); err == nil {
		return fmt.Errorf("%s holds no finished result: its run was killed, or is still running", dir)
	}
	return fmt.Errorf("%s is not a result folder: it has no %s", dir, ManifestFile)
}
