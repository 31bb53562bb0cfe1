// Package columnar converts between record batches and one Parquet file, in
// bounded memory. It knows nothing of folders or runs, and of this module it
// may import only models/record.
package columnar
