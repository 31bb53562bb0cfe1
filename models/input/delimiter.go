package input

// sampleCells is how much of a file decides its delimiter.
const sampleCells = 10_000

// fit says how well a delimiter explains the start of a file.
type fit struct {
	splits bool // it divides most lines
	agrees bool // the line above the numbers is wide enough to be their header
	digits int  // that end up in numbers: "1,5;2,5" has 4 with ";" and 2 with ","
}

func (f fit) beats(g fit) bool {
	switch {
	case !f.splits || !g.splits:
		return f.splits
	case f.agrees != g.agrees:
		return f.agrees
	}
	return f.digits > g.digits
}

func findDelimiter(s scanner) byte {
	found, best := byte(oneColumn), fit{}
	// Ties go to the character that is less likely to be part of a value.
	for _, s.delimiter = range []byte{'\t', ';', '|', ',', blanks} {
		// Spaces in values ("node 1") must not outvote a delimiter that works.
		// A comma is less sure, since it may be a decimal mark.
		if s.delimiter == blanks && found != ',' && best.agrees && best.digits > 0 {
			break
		}
		if f := measure(s); f.beats(best) {
			found, best = s.delimiter, f
		}
	}
	return found
}

func measure(s scanner) fit {
	// A fault is reported when the file is read with the winner.
	rows, _, _ := s.scan(sampleCells)
	if len(rows) < 3 {
		// Comments or very long rows may have used up the sample.
		rows, _, _ = s.scan(100 * sampleCells)
	}
	if len(rows) == 0 {
		return fit{}
	}
	var f fit
	split := 0
	for _, row := range rows {
		if len(row.Cells) > 1 {
			split++
		}
		for _, cell := range row.Cells {
			if cell.IsNumber {
				f.digits += countDigits(cell.Text)
			}
		}
	}
	shape := shapeOf(rows)
	f.splits = shape.width > 1 || 2*split > len(rows)
	above := 0
	if first := shape.firstData(rows); first < len(rows) {
		above = max(0, first-1)
		for above > 0 && hasNumber(rows[above]) {
			above--
		}
	}
	f.agrees = len(rows[above].Cells) >= shape.width || hasNumber(rows[above])
	return f
}

func countDigits(text string) (n int) {
	for i := range len(text) {
		if isDigit(text[i]) {
			n++
		}
	}
	return n
}
