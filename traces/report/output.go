package report

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/airtime/airtime/traces"
	"github.com/airtime/airtime/traces/report/internal/chart"
)

const (
	pageFile   = "report.html"
	figuresDir = "figures"
	// listFile names the figures of the last report. The next removes those that it
	// does not draw, which would pass for current, and leaves the user's files alone.
	listFile = ".written"
)

// Written says what a report consists of.
type Written struct {
	// Page and FiguresDir are paths.
	Page, FiguresDir string
	Figures          int
	// Warnings are what the reader of the figures alone would otherwise miss.
	Warnings []string
}

// output puts a report's files in place.
type output struct {
	Written
	names []string
	// figureErrors say why some figures could not be drawn, and err is a failure to write.
	figureErrors []error
	err          error
}

func newOutput(dir string) *output {
	return &output{Written: Written{Page: filepath.Join(dir, pageFile), FiguresDir: filepath.Join(dir, figuresDir)}}
}

var extensions = []string{".svg", ".pdf", ".csv"}

// draw writes a figure's files, and returns it as the page shows it.
func (o *output) draw(f *figure) shownFigure {
	shown := shownFigure{Name: f.name, Title: f.title, Caption: f.caption, Notes: f.notes}
	var files chart.Files
	if f.err == nil && o.err == nil {
		files, f.err = f.Render()
	}
	if f.err != nil {
		o.figureErrors = append(o.figureErrors, fmt.Errorf("figure %s: %w", f.name, f.err))
		shown.Error = f.err.Error()
		return shown
	}
	for i, data := range [][]byte{files.SVG, files.PDF, files.CSV} {
		o.write(filepath.Join(o.FiguresDir, f.name+extensions[i]), data)
	}
	o.names = append(o.names, f.name)
	shown.Image, shown.Notes = imageURL(files.SVG), slices.Concat(f.notes, files.Notes)
	return shown
}

// write goes by way of a hidden file, so that no reader sees half of one.
func (o *output) write(path string, data []byte) {
	dir := filepath.Dir(path)
	if o.err == nil {
		o.err = os.MkdirAll(dir, 0o777)
	}
	if o.err != nil {
		return
	}
	hidden := filepath.Join(dir, fmt.Sprintf(".%s.%d.tmp", filepath.Base(path), os.Getpid()))
	if o.err = os.WriteFile(hidden, data, 0o666); o.err == nil {
		o.err = os.Rename(hidden, path)
	}
	if o.err != nil {
		_ = os.Remove(hidden) // the first error says more
	}
}

func (o *output) removeStale() {
	list := filepath.Join(o.FiguresDir, listFile)
	old, _ := os.ReadFile(list) // a first report has none
	for _, name := range strings.Fields(string(old)) {
		if traces.CheckFigureName(name) != nil || o.has(name) {
			continue
		}
		for _, extension := range extensions {
			if err := os.Remove(filepath.Join(o.FiguresDir, name+extension)); o.err == nil && !errors.Is(err, os.ErrNotExist) {
				o.err = err
			}
		}
	}
	if len(old)+len(o.names) > 0 {
		o.write(list, []byte(strings.Join(o.names, "\n")+"\n"))
	}
}

// has ignores letter case, as many file systems do.
func (o *output) has(name string) bool {
	return slices.ContainsFunc(o.names, func(n string) bool { return strings.EqualFold(n, name) })
}

// finish writes the page. It returns what was written even if some figures were not.
func (o *output) finish(p *page) (*Written, error) {
	html, err := p.render()
	if err != nil {
		return nil, err
	}
	if o.err == nil {
		o.removeStale()
	}
	o.write(o.Page, html)
	if o.err != nil {
		return nil, &traces.WriteError{Dir: filepath.Dir(o.Page), Err: o.err}
	}
	o.Figures = len(o.names)
	return &o.Written, errors.Join(o.figureErrors...)
}
