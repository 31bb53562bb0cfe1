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

func (m Manifest) encode(out io.Writer) error {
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
	path := filepath.Join(dir, manifestFile)
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return Manifest{}, whyNoManifest(dir)
	} else if err != nil {
		return Manifest{}, fmt.Errorf("cannot read a result from %s: %w", dir, err)
	}
	// Unmarshal carries on past a field of the wrong type, so a newer format is
	// recognised even if it changed one.
	var m Manifest
	err = json.Unmarshal(data, &m)
	switch {
	case m.FormatVersion > formatVersion:
		err = fmt.Errorf("%s has result format %d, but this airtime reads only up to %d; use a newer airtime",
			dir, m.FormatVersion, formatVersion)
	case err != nil:
		err = fmt.Errorf("%s is truncated or damaged: %w", path, err)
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
