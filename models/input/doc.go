// Package input turns the bytes of users' files into text and tables. It is the
// one place that knows about compression, encodings, delimiters, the names and
// units of columns, and the ways of writing a number. What a file leaves
// ambiguous is an error that gives the file, the line and the cause.
//
// It imports the engine, geo, setting and golang.org/x/text, and no model.
package input
