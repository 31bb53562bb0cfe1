// Package analysis is the mathematics of Rahimi Malekshan and Zhuang, "Joint
// Scheduling and Transmission Power Control in Wireless Ad Hoc Networks": what
// links on an endless hexagonal lattice can carry, and the power and target
// interference that follow from that for one link. [TimeShare] gives the exact optimum
// of a small network. Comments cite equations by the labels in the paper's source, such
// as C4-8.
//
// The package is pure, and imports only units and its own solver.
package analysis
