// Package traces writes and reads result folders:
//
//	DIR/<table>/part-00000.parquet   the rows that the models recorded
//	DIR/runs/part-00000.parquet      one row per run
//	DIR/pcap/<run_id>.pcap           the table pcap, as a packet capture
//	DIR/manifest.json                what produced the result
//
// A sweep's folder also has summary.parquet, and its tables may have several files.
// No reader ever sees half a file, or a row in runs whose run is not whole.
//
//   - To read any table, [Open] the folder and scan the [Result].
//   - To read a sweep's means and comparisons, use [OpenSweep], and each [Point] of the [Sweep].
//   - To write one run, [Create] a [Folder], give its sink to the models, and commit it.
//   - To look for damage, use [Verify].
//
// Sweeps are run and merged by the package scripting/sweep. The names here that it needs
// for that are marked as deprecated, since no other program should use them. They keep working.
//
// # Where the code is
//
// This package only names what is public. Its types are aliases, so each one's comment
// lists its fields and methods, and the aliased type has their details, as in
//
//	go doc github.com/airtime/airtime/traces/internal/results.Point
//
// Each job has a package in traces/internal, and imports only from the lines below its own:
//
//	merge                      joins sweeps
//	store                      stores a sweep: writes, commits, publishes and repairs
//	survey                     finds damage
//	single, results            write one run; read results
//	batch, inventory, combine  a sweep's unpublished runs, its list of files, and the joining of files
//	layout                     the format: names, manifest, design and the table runs
//	disk                       durable writes
//	columnar, pcap, lease      Parquet files, captures, and a lock that works over NFS
//
// They may import stats, models/record and models/units, but no model and no scripting.
package traces
