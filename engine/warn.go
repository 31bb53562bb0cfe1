package engine

import (
	"fmt"
	"slices"
)

// Warn notes something that is allowed, but may make the results mislead. Only the
// first warning on a topic is kept, so every node can give the same one. The topic
// is usually the setting that it concerns.
func (s *Sim) Warn(topic, format string, args ...any) {
	if !slices.Contains(s.topics, topic) {
		s.topics, s.warnings = append(s.topics, topic), append(s.warnings, fmt.Sprintf(format, args...))
	}
}

// Warnings returns the warnings so far, oldest first.
func (s *Sim) Warnings() []string { return slices.Clip(s.warnings) }
