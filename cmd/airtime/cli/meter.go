package cli

import (
	"fmt"
	"io"
	"strings"
	"time"

	"golang.org/x/term"

	"github.com/airtime/airtime/scripting/sweep"
)

// meter shows a sweep's progress: a bar on a terminal, and otherwise a line now
// and then. Its estimate leaves out the runs that were done before it began.
type meter struct {
	w          io.Writer
	start, due time.Time
	doneBefore int
	drawn      int // columns
}

func newMeter(w io.Writer) *meter { return &meter{w: w} }

func (m *meter) show(c sweep.Count) {
	now := time.Now()
	if m.start.IsZero() {
		m.start, m.due, m.doneBefore = now, now.Add(2*time.Second), c.Done
	}
	text := fmt.Sprintf("%d/%d done, %d failed", c.Done, c.Total, c.Failed)
	elapsed := now.Sub(m.start)
	if fresh := c.Done - m.doneBefore; fresh > 0 {
		left := time.Duration(float64(elapsed) * float64(c.Total-c.Done) / float64(fresh))
		text += fmt.Sprintf(", %v left", left.Round(time.Second))
	}
	if isTerminal(m.w) {
		m.draw(float64(c.Done)/float64(c.Total), text)
	} else if now.After(m.due) {
		m.due = now.Add(min(max(5*time.Second, elapsed/3), 5*time.Minute))
		fmt.Fprintln(m.w, text)
	}
}

func (m *meter) draw(fraction float64, text string) {
	columns, _, err := term.GetSize(int(m.w.(interface{ Fd() uintptr }).Fd()))
	if err != nil || columns < 2 {
		columns = 80
	}
	// A line that wraps cannot be drawn over.
	width := max(min(30, columns-len(text)-9), 0)
	full := int(fraction * float64(width))
	line := []rune(fmt.Sprintf("%3.0f%% |%s%s| %s", 100*fraction, strings.Repeat("█", full), strings.Repeat(" ", width-full), text))
	line = line[:min(len(line), columns-1)]
	fmt.Fprintf(m.w, "\r%-*s", min(m.drawn, columns-1), string(line))
	m.drawn = len(line)
}

func (m *meter) clear() {
	if m.drawn > 0 {
		// Two more columns hold the ^C that the terminal echoes.
		fmt.Fprintf(m.w, "\r%*s\r", m.drawn+2, "")
		m.drawn = 0
	}
}

// clearingBefore returns a writer that keeps other output off the bar.
func (m *meter) clearingBefore(w io.Writer) io.Writer { return clearing{m, w} }
