package setting

import (
	"fmt"
	"time"

	"github.com/airtime/airtime/models/geo"
)

// File is the content of an input file.
type File struct {
	// Name is the file's path as the user wrote it, for messages.
	Name string
	Data []byte
	// Shared may be nil. A network then gives the file its own, and a file that is
	// read by itself shares nothing and warns nobody.
	Shared *Shared
}

// Shared is what the readers of one run's files have in common.
type Shared struct {
	// Origin is the place that latitude and longitude are projected about. If it is
	// nil, the first such position that is read becomes it.
	Origin *geo.LatLon
	// Projected counts the readings of files that were in latitude and longitude.
	//
	// Deprecated: It serves Airtime's own warnings.
	Projected int
	// TimeZero is the date at which the run starts. If it is zero, the earliest in the
	// first movement file with dates becomes it.
	TimeZero time.Time
	// Warn, unless nil, is told of each guess that may be wrong.
	Warn func(message string)
	// ParquetToCSV, unless nil, lets a Parquet file stand for a table.
	ParquetToCSV func(data []byte) (string, error)
}

// Warn reports a doubt about a line of the file.
func (f File) Warn(line int, format string, args ...any) {
	if f.Shared != nil && f.Shared.Warn != nil {
		f.Shared.Warn(fmt.Sprintf("%s:%d: %s", f.Name, line, fmt.Sprintf(format, args...)))
	}
}
