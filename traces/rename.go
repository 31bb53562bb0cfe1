package traces

import (
	"github.com/airtime/airtime/models/record"
)

// Rename gives the sink's rows, also those that are written already, another run id.
// A run's id covers the files that it read, and it may read one after its first rows.
func (s sink) Rename(runID string) error {
	f := s.folder
	if f.renamed == nil {
		f.renamed = map[string]string{}
	}
	f.renamed[s.runID] = runID
	for _, c := range f.captures {
		if c.name == s.runID+".pcap" {
			c.name = runID + ".pcap"
		}
	}
	return f.refuse(checkFileName(runID + ".pcap"))
}

func (f *Folder) renameRows(batch record.Batch) {
	ids := batch.Vectors[idColumn].Strings
	for row, id := range ids {
		if renamed, ok := f.renamed[id]; ok {
			ids[row] = renamed
		}
	}
}

// Rename gives the run another id, also in the rows that were added.
func (d *Draft) Rename(runID string) error {
	if runID == d.id {
		return nil
	}
	old := d.own
	if d.id = runID; old == nil {
		return nil
	}
	defer old.discard()
	d.own = d.store.newBatch()
	return d.store.failure(d.own.copyAs(runID, old))
}

// copyAs takes over the rows of a batch that holds one run.
func (b *batch) copyAs(runID string, old *batch) error {
	for n, p := range old.pieces {
		schema, from := record.Schema{Name: p.Table, Columns: p.Columns}, piecePath(old.dir, n)
		if err := p.finish(); err != nil {
			return err
		}
		if err := b.startPiece(runID, schema); err != nil {
			return err
		}
		if to := b.pieces[n]; p.capture == nil {
			if err := scanFile(from, func(_ record.Schema, rows record.Batch) error {
				return to.rows.Write(runID, record.Batch{Rows: rows.Rows, Vectors: rows.Vectors[1:]})
			}); err != nil {
				return err
			}
		} else {
			// The old writer goes on, into the new file.
			p.buffer.Reset(to.file)
			to.buffer, to.capture = p.buffer, p.capture
			if err := copying(from)(to.file); err != nil {
				return err
			}
		}
	}
	return nil
}
