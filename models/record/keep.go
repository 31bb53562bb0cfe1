package record

// Keep has a table's rows held in memory besides being written, even by a recorder
// without a sink. The table must be enabled afterwards. The function returns the
// rows so far.
func (r *Recorder) Keep(name string) func() []map[string]any {
	if r.kept == nil {
		r.kept = map[string]Memory{}
	}
	if r.kept[name] == nil {
		r.kept[name] = Memory{}
	}
	return func() []map[string]any {
		if table := r.byName[name]; table != nil {
			table.flush()
		}
		return r.kept[name][name]
	}
}
