// Package optional reads settings that may be left out. It imports nothing.
package optional

// Or returns what was given, if anything was.
func Or[T any](given *T, otherwise T) T {
	if given != nil {
		return *given
	}
	return otherwise
}
