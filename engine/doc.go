// Package engine is a discrete-event kernel: a clock, timers and named random
// streams. It knows nothing of networks and imports nothing else of Airtime.
//
// Events run in order of time. At one instant, early timers run first, and
// otherwise events run in the order in which they were scheduled.
//
// A Sim holds all of its state, so any number can run side by side, but each
// belongs to one goroutine.
package engine
