package record

// Memory is a sink that keeps everything, for tests and small runs: a list of
// rows for each table, with a cell for each column that is not null.
type Memory map[string][]map[string]any

// Write implements Sink.
func (m Memory) Write(table Schema, batch Batch) error {
	rows := m[table.Name]
	for i := range batch.Rows {
		row := map[string]any{}
		for c, column := range table.Columns {
			if cell := batch.Vectors[c].At(column.Type, i); cell != nil {
				row[column.Name] = cell
			}
		}
		rows = append(rows, row)
	}
	m[table.Name] = rows
	return nil
}

// At returns row i of a vector of type t, or nil if it is null.
func (v *Vector) At(t Type, i int) any {
	switch {
	case v.Null[i]:
		return nil
	case t == Int:
		return v.Ints[i]
	case t == Float:
		return v.Floats[i]
	case t == Bool:
		return v.Bools[i]
	}
	return v.Strings[i]
}
