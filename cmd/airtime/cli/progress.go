package cli

import (
	"io"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/airtime/airtime/engine"
)

func isTerminal(w io.Writer) bool {
	f, ok := w.(*os.File)
	return ok && term.IsTerminal(int(f.Fd()))
}

func newBar(w io.Writer, total int64) *progressbar.ProgressBar {
	return progressbar.NewOptions64(total, progressbar.OptionSetWriter(w), progressbar.OptionSetWidth(30),
		progressbar.OptionThrottle(100*time.Millisecond), progressbar.OptionSetPredictTime(true), progressbar.OptionClearOnFinish())
}

// clockBar shows simulated time on a terminal, once a run has taken long enough
// for anyone to wonder.
type clockBar struct {
	terminal io.Writer // nil if there is none
	due      time.Time
	bar      *progressbar.ProgressBar
	drawn    bool
}

func newClockBar(w io.Writer) *clockBar {
	if !isTerminal(w) {
		return &clockBar{}
	}
	return &clockBar{terminal: w, due: time.Now().Add(300 * time.Millisecond)}
}

// A bar that cannot be drawn harms no result, so its errors are dropped.
func (c *clockBar) show(now, end engine.Time) {
	const steps = 10_000
	if c.terminal == nil || time.Now().Before(c.due) {
		return
	}
	if c.bar == nil {
		c.bar = newBar(c.terminal, steps)
	}
	c.due, c.drawn = time.Now().Add(120*time.Millisecond), true
	c.bar.Describe(format("time_s", now.Seconds()) + " of " + format("time_s", end.Seconds()))
	_ = c.bar.Set64(min(int64(steps*now.Seconds()/max(end, 1).Seconds()), steps-1))
}

func (c *clockBar) clear() {
	if c.drawn {
		_, c.drawn = c.bar.Clear(), false
	}
}

// clearingBefore returns a writer that keeps the script's output off the bar.
func (c *clockBar) clearingBefore(w io.Writer) io.Writer { return clearing{c, w} }

type clearing struct {
	bar interface{ clear() }
	w   io.Writer
}

func (c clearing) Write(p []byte) (int, error) {
	c.bar.clear()
	return c.w.Write(p)
}
