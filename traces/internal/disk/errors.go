package disk

import (
	"errors"
	"fmt"
	"io/fs"
	"os"

	"github.com/airtime/airtime/traces/internal/columnar"
)

// ErrExists marks the refusal to write where something already is.
var ErrExists = errors.New("already exists")

// WriteError is a failure to store results, as on a full disk.
type WriteError struct {
	Dir string
	Err error
}

func (e *WriteError) Error() string {
	return fmt.Sprintf("cannot write results to %s: %v", e.Dir, e.Err)
}

func (e *WriteError) Unwrap() error { return e.Err }

// Failure returns err as a WriteError, or nil if it is nil.
func Failure(dir string, err error) error {
	if err == nil {
		return nil
	}
	return &WriteError{dir, Cause(err)}
}

// Cause drops the operation and path from an error, where they would name a
// temporary file that means nothing to the user.
func Cause(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	if linkErr, ok := errors.AsType[*os.LinkError](err); ok {
		return linkErr.Err
	}
	return err
}

// IsDamage reports whether a file is damaged or missing, and not merely out of reach.
func IsDamage(err error) bool {
	return errors.Is(err, columnar.ErrDamaged) || errors.Is(err, fs.ErrNotExist)
}
