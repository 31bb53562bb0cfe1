package report

import "github.com/airtime/airtime/traces/report/internal/chart"

// styles remembers the style of each value, so that it is the same in every figure.
type styles map[string]int

// assign gives a new value the first style that no value has with which it shares
// any of these figures.
func (s styles) assign(figures []*figure) {
	appearances := map[string][]*figure{}
	for _, f := range figures {
		for _, key := range f.keys {
			appearances[key] = append(appearances[key], f)
		}
	}
	for _, f := range figures {
		used := map[int]bool{}
		for i, key := range f.keys {
			if _, known := s[key]; !known {
				s[key] = firstFree(s.takenIn(appearances[key]))
			}
			style := s[key]
			// Two values that an earlier call saw apart may meet here.
			if used[style] {
				taken := s.takenIn([]*figure{f})
				for style = firstFree(taken); used[style]; style = firstFree(taken) {
					taken[style] = true
				}
			}
			f.Series[i].Style, used[style] = style, true
		}
		if len(f.keys) > chart.Styles {
			f.note("With more than %d series, colours repeat.", chart.Styles)
		}
	}
}

func (s styles) takenIn(figures []*figure) map[int]bool {
	taken := map[int]bool{}
	for _, f := range figures {
		for _, key := range f.keys {
			if style, known := s[key]; known {
				taken[style] = true
			}
		}
	}
	return taken
}

func firstFree(taken map[int]bool) (style int) {
	for taken[style] {
		style++
	}
	return style
}
