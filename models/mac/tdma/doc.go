// Package tdma is the coordinated MAC of Rahimi Malekshan and Zhuang, "Joint
// Scheduling and Transmission Power Control in Wireless Ad Hoc Networks". A label such
// as (C4-25) cites an equation of the paper, and docs/paper/scheme.md lists what is assumed
// beyond it. The package imports mac, optional, setting, silence, ratecontrol, powercontrol,
// scheduler and what those import.
//
// A frame has three parts:
//
//	contention  a source sends a request to the coordinator of its own cell; this
//	            carries a claim, which is a link's positions, power and demand
//	scheduling  each coordinator grants slots to the links that end in its cell,
//	            and broadcasts them in a schedule, with what it has overheard
//	data        the links send, and everyone else sleeps
//
// Stations and coordinators learn of each other only through frames. What they
// share, in a system, is the clock, the map of cells and the model of the channel.
package tdma
