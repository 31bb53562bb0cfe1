// Package layout is the format of a result folder, on which its writers and readers
// agree: the names in it, the manifest with a sweep's design, and the table runs. It
// changes no file.
//
// The package traces names several of these types, so their exported fields and methods
// are public. What only Airtime needs of them is therefore written as functions.
//
// It may import columnar, disk, models/record and models/units.
package layout
