// Package results reads result folders: any table row by row, and a sweep's runs by the
// points of its design, with their estimates. It changes no file.
//
// It may import layout, disk, columnar, stats and models/record.
package results
