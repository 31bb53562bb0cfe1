package single

import (
	"os"
	"path/filepath"
	"slices"

	"github.com/airtime/airtime/models/record"
	"github.com/airtime/airtime/traces/internal/disk"
	"github.com/airtime/airtime/traces/internal/layout"
	"github.com/airtime/airtime/traces/internal/pcap"
)

// capture is one run's pcap file being written. A capture has no run_id column,
// so runs cannot share one.
type capture struct {
	name   string
	file   *tempFile
	writer *pcap.Writer
	// tablesBefore places the capture in the order of first writing.
	tablesBefore int
}

func (f *Folder) writeCapture(runID string, schema record.Schema, batch record.Batch) error {
	if err := layout.CheckBatch(schema, batch); err != nil {
		return err
	}
	if err := pcap.CheckSchema(schema); err != nil {
		return err
	}
	c, err := f.captureNamed(runID + ".pcap")
	if err != nil {
		return err
	}
	return c.writer.Write(schema, batch)
}

func (f *Folder) captureNamed(name string) (c *capture, err error) {
	for _, other := range f.captures {
		if other.name == name {
			return other, nil
		}
		if err := record.CheckDistinct(name, other.name); err != nil {
			return nil, err
		}
	}
	if err := layout.CheckFileName(name); err != nil {
		return nil, err
	}
	c = &capture{name: name, tablesBefore: len(f.tables)}
	if c.file, err = f.newTempFile(); err != nil {
		return nil, err
	}
	if c.writer, err = pcap.NewWriter(c.file); err != nil {
		return nil, err
	}
	f.captures = append(f.captures, c)
	return c, nil
}

func (f *Folder) placeCaptures() error {
	if len(f.captures) == 0 {
		return nil
	}
	dir := f.path(layout.CaptureTable)
	if err := os.Mkdir(dir, 0o777); err != nil {
		return err
	}
	f.placed = append(f.placed, dir)
	for _, c := range f.captures {
		if err := f.place(c.file, filepath.Join(dir, c.name)); err != nil {
			return err
		}
	}
	return disk.SyncDir(dir)
}

// listCaptures adds the captures, as one table, to the sizes of the others.
func (f *Folder) listCaptures() {
	if len(f.captures) == 0 {
		return
	}
	size := TableSize{Name: layout.CaptureTable}
	for _, c := range f.captures {
		size.Rows += c.writer.Frames()
	}
	f.sizes = slices.Insert(f.sizes, f.captures[0].tablesBefore, size)
}
