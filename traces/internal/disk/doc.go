// Package disk writes and renames files so that they survive a power cut, and has the
// errors that all who write results share. Of Airtime it may import only columnar.
package disk
