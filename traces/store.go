package traces

import (
	"context"

	"github.com/airtime/airtime/traces/internal/layout"
	"github.com/airtime/airtime/traces/internal/merge"
	"github.com/airtime/airtime/traces/internal/results"
	"github.com/airtime/airtime/traces/internal/store"
	"github.com/airtime/airtime/traces/internal/survey"
)

// Store adds runs to a sweep's folder. Any number of processes may do so at once. Draft
// starts a run, Commit makes the finished ones durable, and Publish and Summarize make them
// visible. Forget and Expire remove runs. Read, Survey, Manifest, Notes, Settled and Claimed
// tell the state of the folder.
//
// Deprecated: for Airtime's own use. Run sweeps with the package scripting/sweep.
type Store = store.Store

// Draft collects one run of a sweep, through Add, Log, Read and Rename. End it with Finish
// or Discard.
//
// Deprecated: for Airtime's own use. Run sweeps with the package scripting/sweep.
type Draft = store.Draft

// Survey is a comparison of a sweep's folder with its inventory. It names the Faults, and
// counts the Runs and those that are Lost or Outdated. Remaining returns the others.
//
// Deprecated: for Airtime's own use. Look for damage with [Verify].
type Survey = survey.Survey

// OpenStore starts a sweep in dir, or gives the sweep there a new design. Decide gets the
// manifest that is there, or nil, and returns the one to put in its place.
//
// Deprecated: for Airtime's own use. Run sweeps with the package scripting/sweep.
func OpenStore(ctx context.Context, dir string, decide func(old *Manifest) (Manifest, error)) (*Store, error) {
	return store.Open(ctx, dir, decide)
}

// JoinStore opens the sweep that m, with its ID, describes. It changes nothing.
//
// Deprecated: for Airtime's own use. Run sweeps with the package scripting/sweep.
func JoinStore(dir string, m Manifest) *Store { return store.Join(dir, m) }

// ClaimSweep keeps others from doing the same part of a sweep in dir until release is called.
//
// Deprecated: for Airtime's own use. Run sweeps with the package scripting/sweep.
func ClaimSweep(ctx context.Context, dir, part string) (release func(), err error) {
	return store.Claim(ctx, dir, part)
}

// CheckIdle returns an error if a sweep, or a shard of one, is running in dir.
//
// Deprecated: for Airtime's own use. Ask sweep.Inspect whether a sweep is running.
func CheckIdle(ctx context.Context, dir string) error { return store.CheckIdle(ctx, dir) }

// HoldsSweep reports whether dir has a manifest, be it a sweep's or a single run's.
//
// Deprecated: for Airtime's own use. Use [ReadSweepManifest].
func HoldsSweep(dir string) bool { return layout.HasManifest(dir) }

// RecoverManifest is like [ReadSweepManifest], but falls back on the folder's spare copy.
//
// Deprecated: for Airtime's own use. Use [ReadSweepManifest].
func RecoverManifest(dir string) (Manifest, error) {
	m, _, err := layout.RecoverManifest(dir)
	return m, err
}

// EmptySweep returns a design that has no runs yet.
//
// Deprecated: for Airtime's own use. Read a sweep with [OpenSweep].
func EmptySweep(m Manifest) *Sweep { return results.EmptySweep(m) }

// Merge copies the runs of some sweeps into a new one in out, which m describes, and
// returns how many runs it met more than once and kept once.
//
// Deprecated: for Airtime's own use. Use sweep.Merge, which also checks that the sweeps belong together.
func Merge(ctx context.Context, out string, m Manifest, dirs []string) (shared int, err error) {
	return merge.Sweeps(ctx, out, m, dirs)
}
