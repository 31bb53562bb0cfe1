package scripting

import (
	"errors"

	"github.com/airtime/airtime/models/layout"
	"github.com/airtime/airtime/models/network"
)

// ErrTooLarge marks the refusal of a run that cannot fit in its limit of memory.
var ErrTooLarge = errors.New("the run is too large")

// The least that a node holds once a run has started, without and with a radio. A run
// that these refuse would have passed its limit anyway.
const (
	nodeBytes      = 1000
	radioNodeBytes = 3000
)

// reserve refuses nodes that cannot fit in the run's memory, before they are made.
func (c call) reserve(group network.Nodes) {
	count, each := 0, int64(nodeBytes) // only reading a file tells its count
	if counter, ok := group.Positions.(layout.Counter); ok {
		count = counter.NodeCount()
	}
	if group.Radio != nil || group.MAC != nil {
		each = radioNodeBytes
	}
	need, limits := c.r.reserved+int64(count)*each, c.r.options.Limits
	if limits.Memory > 0 && need > limits.Memory {
		c.failf("%w: with these %d nodes it needs at least %s, and its limit is %s", ErrTooLarge, count, megabytes(need), limits.describeMemory())
	}
	c.r.reserved = need
}
