// Package store adds runs to a sweep's folder, which grows while it is read. Any number
// of processes may add to one folder, and any of them may be killed at any moment.
//
// A run's rows pass through three states:
//
//  1. Written. A draft collects the rows of one run. When the run finishes, they join a
//     batch: a hidden directory of whole runs that one process writes. A kill loses them.
//  2. Durable. To commit a batch is to sync it and rename it, which takes no lock. Its runs
//     now count as done and survive a kill, but no table has them.
//  3. Visible. To publish is to move the committed batches of all processes into the tables.
//     The publisher is the one process that holds the lease to do so, and a publication is
//     one such move. It replaces the table runs last, so a run in that table is whole. If
//     it is cut short, the next publisher repeats it from a journal.
//
// The publisher also repairs: it removes the runs that a survey finds lost or outdated,
// so that they are done again. A claim is no part of this: it only keeps two processes
// from doing the same runs.
//
// The package may import survey, results, batch, inventory and the packages below them.
package store
