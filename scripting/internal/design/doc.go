// Package design turns a command line's request, and what a study's script declares, into
// the design of a sweep: its points, replications, baseline and figures. It takes decoded
// settings, and knows nothing of Lua. It imports param, its own span, and the layers below
// scripting.
package design
