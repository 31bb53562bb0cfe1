// Package batch writes and reads batches: the directories in which the finished runs of a
// sweep wait to be published. The package store defines the words.
//
// A batch holds whole runs, in files called pieces, and an index of them. It is written
// under a temporary name, and one rename commits it.
//
// It may import layout, disk, lease, columnar, pcap and models/record.
package batch
