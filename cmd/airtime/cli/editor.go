package cli

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/airtime/airtime/cmd/airtime/internal/manual"
)

const luarc = `{
  "runtime.version": "Lua 5.1",
  "workspace.library": [".airtime"]
}
`

// writeStubs sets a folder up for the Lua language server. The stubs are Airtime's
// and are replaced; the settings may be the user's, and are not.
func (a *app) writeStubs(dir string) error {
	var stubs bytes.Buffer
	manual.WriteStubs(&stubs, a.catalog)
	path, settings := filepath.Join(dir, ".airtime", "airtime.lua"), filepath.Join(dir, ".luarc.json")
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, stubs.Bytes(), 0o666)); err != nil {
		return err
	}
	if _, err := os.Stat(settings); !errors.Is(err, fs.ErrNotExist) {
		fmt.Fprintf(a.stdout, "Wrote %s. %s is left as it is; it needs:\n%s", path, settings, luarc)
		return nil
	}
	fmt.Fprintf(a.stdout, "Wrote %s and %s, for editors that use the Lua language server.\n", path, settings)
	return os.WriteFile(settings, []byte(luarc), 0o666)
}
