// Package single writes the result folder of one run.
//
// The run writes temporary files into DIR/.incomplete, which also locks DIR against other
// processes. Commit makes them durable and renames them into place, the manifest last, so
// no reader sees half a file and a folder with a manifest is whole.
//
// It may import layout, disk, columnar, pcap and models/record.
package single
