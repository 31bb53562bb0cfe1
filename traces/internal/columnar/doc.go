// Package columnar converts between record batches and one Parquet file, in
// bounded memory. It knows nothing of folders or runs, and of this module it
// may import only models/record.
//
// Reading goes through parquet-go. Writing uses its encodings and metadata
// types but lays out the pages here, since its writers box every cell of a
// schema that is not a Go struct, which costs several times the whole job.
package columnar
