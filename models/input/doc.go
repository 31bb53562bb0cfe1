// Package input turns the bytes of users' files into text, tables and XML tokens. It
// is the one place that knows about compression, encodings, delimiters, headers and
// the ways of writing a number. What a file leaves ambiguous is an error that gives
// the file, the line and the cause, or a warning that names the setting to settle it.
//
// It imports setting and golang.org/x/text, and no model.
package input
