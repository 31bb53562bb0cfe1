// Package network puts the models together: it makes nodes and flows, runs them and
// returns the metrics. It may import any other package under models.
//
// It only wires. A packet goes down through these, and up again at the receiver:
//
//	internal/application   flows create it, and handlers receive it
//	internal/forwarding    it gets a next hop and is queued; it is reassembled, and relayed
//	mac, radio, channel    frames carry it
//
// Beside them, internal/topology knows which nodes can reach each other, and
// internal/outage turns a node off and on. internal/accounting observes all of those,
// and none of them imports it.
package network
