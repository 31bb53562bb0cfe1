package mobility

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/airtime/airtime/models/geo"
	"github.com/airtime/airtime/models/input"
	"github.com/airtime/airtime/models/internal/limit"
	"github.com/airtime/airtime/models/internal/tabular"
)

// isBonnMotion looks for a line of numbers with spaces between, and no header
// above it, not even in a comment.
func isBonnMotion(text string) bool {
	first := firstLine(text)
	words := strings.Fields(first)
	if len(words) < 3 || strings.Contains(first, ", ") || strings.Trim(words[0]+words[1]+words[2], "0123456789.,+-eE") != "" {
		return false
	}
	for line := range strings.Lines(text) {
		line = trim(line)
		if line == first {
			break
		}
		if isHeader(strings.TrimLeft(line, "#"), len(words)) {
			return false
		}
	}
	return true
}

func isHeader(comment string, width int) bool {
	names := slices.DeleteFunc(strings.Fields(comment), func(w string) bool { return w[0] == '(' || w[0] == '[' })
	if len(names) != width {
		return false
	}
	_, err := tabular.FindPositions(names, nil)
	return err == nil || slices.ContainsFunc(names, func(n string) bool { return strings.HasPrefix(input.Key(n), "lat") })
}

// bonnLine is one node: "t x y" or "t x y z", any number of times over.
type bonnLine struct {
	number int
	values []float64
}

func readBonnMotion(file, text string, given *int) ([]Track, error) {
	lines, marked, err := scanBonnMotion(text)
	if err != nil {
		return nil, fmt.Errorf("%s:%w", file, err)
	}
	var r bonnReading
	switch {
	case marked != 0 && given != nil && *given != 3:
		r.err = fmt.Errorf("%d: the file says that it is 3-D, but dimensions is %d", marked, *given)
	case marked != 0:
		r = readBonnLines(lines, 3)
	case given != nil:
		r = readBonnLines(lines, *given)
	default:
		r = chooseBonnReading(lines)
	}
	if r.err != nil {
		return nil, fmt.Errorf("%s:%w", file, r.err)
	}
	return r.tracks, nil
}

// scanBonnMotion also returns the line of "#3D", with which BonnMotion begins a
// 3-D file. Other generators leave it out.
func scanBonnMotion(text string) (lines []bonnLine, marked int, err error) {
	number, count := 0, 0
	for line := range strings.Lines(text) {
		number++
		line = trim(line)
		if strings.EqualFold(line, "#3D") {
			marked = number
		}
		line, _, _ = strings.Cut(line, "#")
		var values []float64
		for word := range strings.FieldsSeq(line) {
			v, err := parseNumber("a value", word, -geo.Extent, geo.Extent)
			count++
			if count > 3*maxFixes {
				err = errTooManyFixes
			}
			if err != nil {
				return nil, 0, fmt.Errorf("%d: %w", number, err)
			}
			values = append(values, v)
		}
		if values != nil {
			lines = append(lines, bonnLine{number, values})
		}
		if len(lines) > limit.Nodes {
			return nil, 0, fmt.Errorf("%d: %w", number, errTooManyNodes)
		}
	}
	return lines, marked, nil
}

// bonnReading is a file taken as 2-D or as 3-D, up to the first line that is not.
type bonnReading struct {
	tracks []Track
	jumps  bool // a node is in two places at one time, which BonnMotion never writes
	err    error
}

func chooseBonnReading(lines []bonnLine) bonnReading {
	if couldBeTable(lines) {
		return bonnReading{err: fmt.Errorf(`%d: this could be a table or BonnMotion's format; add a header such as "id time x y", or if each line is a node, set dimensions = 2 or 3`, lines[0].number)}
	}
	as2D, as3D := readBonnLines(lines, 2), readBonnLines(lines, 3)
	switch {
	case as2D.err != nil || as3D.err != nil:
		if len(as3D.tracks) > len(as2D.tracks) {
			return as3D
		}
		return as2D
	case as2D.jumps == as3D.jumps:
		return bonnReading{err: fmt.Errorf("%d: every line can be read both as t x y and as t x y z; set dimensions = 2 or 3", lines[0].number)}
	case as2D.jumps:
		return as3D
	}
	return as2D
}

// couldBeTable recognises short lines of one length, such as "id t x y", unless
// they all begin as nodes would, at one time.
func couldBeTable(lines []bonnLine) bool {
	first, together := lines[0].values, true
	for _, line := range lines {
		if len(line.values) != len(first) {
			return false
		}
		together = together && line.values[0] == first[0]
	}
	width := len(first)
	return width == 4 || width == 5 || !together && (width == 3 || width <= 8 && len(lines) > 2)
}

func readBonnLines(lines []bonnLine, dimensions int) (r bonnReading) {
	form := "t x y z"[:2*dimensions+1]
	for i, line := range lines {
		if n := len(line.values); n%(dimensions+1) != 0 {
			r.err = fmt.Errorf(`%d: the line has %d numbers, which do not make BonnMotion waypoints of "%s"; is it cut short, or a table without a header?`, line.number, n, form)
			return r
		}
		path := make(route, 0, len(line.values)/(dimensions+1))
		for v := range slices.Chunk(line.values, dimensions+1) {
			time, err := tabular.Seconds(v[0])
			f := fix{time, geo.Point{X: v[1], Y: v[2]}}
			if dimensions == 3 {
				f.at.Z = v[3]
			}
			if n := len(path); err == nil && n > 0 {
				if time < path[n-1].time {
					err = fmt.Errorf("time goes back from %v to %v", path[n-1].time, time)
				}
				r.jumps = r.jumps || time == path[n-1].time && f.at.Distance(path[n-1].at) > 1e-6
			}
			if err != nil {
				r.err = fmt.Errorf(`%d: waypoint %d, read as "%s": %w`, line.number, len(path)+1, form, err)
				return r
			}
			path = append(path, f)
		}
		// BonnMotion's own exports number the nodes from 0.
		r.tracks = append(r.tracks, Track{Name: strconv.Itoa(i), Path: path})
	}
	return r
}
