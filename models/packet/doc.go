// Package packet is what a node sends, and the queue in which it waits for the MAC. It
// imports the engine and units.
package packet
