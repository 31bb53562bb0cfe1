package tabular

import "fmt"

// AtLine puts a file's name and a line number before an error.
func AtLine(file string, line int, err error) error {
	return fmt.Errorf("%s:%d: %w", file, line, err)
}
