// Package psm is the power save mode of an ad hoc network (IEEE 802.11-2016,
// 11.1.3.5 and 11.2.4), as an agenda for the DCF. It imports dcf and what that
// imports.
//
// Every beacon interval passes through the same phases:
//
//	beaconing   all are awake, and contend to send the beacon until one is heard
//	announcing  for the rest of the ATIM window, senders announce their packets
//	sending     those that sent or got an announcement exchange data
//	dozing      the others sleep instead
//
// Clocks are perfect: every station's intervals begin at the same instants,
// whether or not it hears a beacon.
package psm
