package network

import (
	"github.com/airtime/airtime/engine"
	"github.com/airtime/airtime/models/mobility"
	"github.com/airtime/airtime/models/setting"
)

// sharedFiles is the key of what a network's files have in common.
type sharedFiles struct{}

// share ties a file that a Go program has read to the network's other files, so that
// they have one origin and their doubts are among its warnings.
func (n *Network) share(f setting.File) setting.File {
	if f.Shared != nil {
		return f
	}
	f.Shared, _ = n.shared[sharedFiles{}].(*setting.Shared)
	if f.Shared == nil {
		f.Shared = &setting.Shared{Warn: func(message string) { n.sim.Warn(message, "%s", message) }}
		n.shared[sharedFiles{}] = f.Shared
	}
	return f
}

// warnOfCut warns if the run goes on after a group's recording has broken off.
func (n *Network) warnOfCut(group string, tracks []mobility.Track) {
	count, end := 0, engine.Time(0)
	for _, track := range tracks {
		if track.Cut > 0 {
			count, end = count+1, max(end, track.Cut)
		}
	}
	if count > 0 && end < engine.Never {
		n.sim.After(end+1, func() {
			n.sim.Warn("cut "+group, "the movement file of group %s ends at %v with %d of its nodes under way, and they stand still from then on; end the run with the file", group, end, count)
		})
	}
}
