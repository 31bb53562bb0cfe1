// Package survey finds what is missing, damaged or outdated in a result folder. It
// changes no file: the package store repairs by its findings.
//
// It may import results, batch, inventory, layout, disk, lease, columnar and models/record.
package survey
