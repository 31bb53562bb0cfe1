// Package timeshare solves the time-shared form of problem C4-0e of Rahimi Malekshan
// and Zhuang exactly, for a small network. With slots as short as one likes, a
// schedule is a share of time for each set of links and powers, and the best shares
// solve a linear program. The sets are too many to list, so the program starts with
// none, and a search adds those that its prices show to be worth having, until it
// proves that there is none left.
//
// The package is pure, and imports only models/units.
package timeshare
