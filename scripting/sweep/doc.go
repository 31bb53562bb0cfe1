// Package sweep runs a scenario at many points and seeds, in worker processes on
// this machine or in the tasks of a Slurm array, and stores the results in one
// folder. A program that uses it must call Serve first thing, because workers are
// copies of the program.
//
// A run is one point with one seed. A task is always Slurm's: an element of a job array,
// which does a share of the runs.
//
// It may import scripting, traces and the models.
package sweep
