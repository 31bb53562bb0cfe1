// Package traces writes and reads result folders:
//
//	DIR/<table>/part-00000.parquet   the rows that the models recorded
//	DIR/runs/part-00000.parquet      one row per run
//	DIR/pcap/<run_id>.pcap           the table pcap, as a packet capture
//	DIR/manifest.json                what produced the result
//
// A run writes into DIR/.incomplete, which also claims DIR against other
// processes. Finished files are renamed into place, the manifest last, so no
// reader sees half a file and a folder with a manifest is whole.
//
// A sweep has the same layout and summary.parquet, but grows while it is read.
// Store writes it, by way of DIR/.sweep, and OpenSweep reads it. DIR/.inventory says
// which files hold each run and which inputs it read, so that Survey can find the runs
// to do again after damage or an edit.
//
// The package may import stats, models/record and models/units, but no model and no
// scripting.
package traces
