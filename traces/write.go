package traces

import (
	"github.com/airtime/airtime/traces/internal/disk"
	"github.com/airtime/airtime/traces/internal/single"
)

// Folder is the result of one run, being written. End it with Commit or Discard. A folder,
// with its sinks, is for one goroutine at a time.
//
//	Sink(runID)             a record.Sink that streams each table into the folder
//	KeepModules(texts)      has Commit store the Lua inputs' texts, by their paths
//	Commit(manifest, run)   makes all files durable and visible, or else discards them
//	Discard()               removes all that was written, unless it is committed
//	Dir()                   the folder's path
//	Tables()                after Commit, the size of each table
type Folder = single.Folder

// TableSize is the Name of a table, and how many Rows it has.
type TableSize = single.TableSize

// Create takes dir, which must be absent or empty, for a new result. Of several
// processes that try at once, one succeeds and the rest get [ErrExists].
func Create(dir string) (*Folder, error) { return single.Create(dir) }

// CreateIn takes the folder parent/name-001, or the next number after the highest
// that is there. Processes that try at once get different folders.
func CreateIn(parent, name string) (*Folder, error) { return single.CreateIn(parent, name) }

// ErrExists marks the refusal to write where something already is.
var ErrExists = disk.ErrExists

// WriteError is a failure to store results, as on a full disk. It has the folder in Dir,
// and wraps the cause in Err.
type WriteError = disk.WriteError
