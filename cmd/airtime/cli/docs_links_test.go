//go:build unix

package cli

import (
	"fmt"
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// readFiles returns the text of the repository's files that are under a folder and
// have one of the extensions, by their paths from its root.
func readFiles(t *testing.T, folder string, extensions ...string) map[string]string {
	t.Helper()
	root, files := os.DirFS(repository), map[string]string{}
	err := fs.WalkDir(root, folder, func(name string, _ fs.DirEntry, err error) error {
		if err != nil || !slices.Contains(extensions, path.Ext(name)) {
			return err
		}
		text, err := fs.ReadFile(root, name)
		files[name] = string(text)
		return err
	})
	if err != nil || len(files) == 0 {
		t.Fatalf("%d files in %s: %v", len(files), folder, err)
	}
	return files
}

// manualPages returns the README and the pages under docs.
func manualPages(t *testing.T) map[string]string {
	t.Helper()
	pages := readFiles(t, "docs", ".md")
	pages["README.md"] = readFiles(t, "README.md", ".md")["README.md"]
	return pages
}

var (
	fencedBlock = regexp.MustCompile("(?ms)^```.*?^```")
	heading     = regexp.MustCompile(`(?m)^#+ (.+)`)
	notInAnchor = regexp.MustCompile(`[^\pL\pN_ -]`)
	link        = regexp.MustCompile(`(?:\]\(|<img src=")([^)"]+)`)
	docsPath    = regexp.MustCompile(`\bdocs/[\w/-]+\.md(?:#[\w-]+)?`)
)

// anchorsOf returns the anchors that GitHub gives a page's headings.
func anchorsOf(page string) []string {
	var anchors []string
	seen := map[string]int{}
	for _, match := range heading.FindAllStringSubmatch(fencedBlock.ReplaceAllString(page, ""), -1) {
		anchor := strings.ReplaceAll(notInAnchor.ReplaceAllString(strings.ToLower(match[1]), ""), " ", "-")
		if n := seen[anchor]; n > 0 {
			anchors = append(anchors, fmt.Sprintf("%s-%d", anchor, n))
		} else {
			anchors = append(anchors, anchor)
		}
		seen[anchor]++
	}
	return anchors
}

// linksOf returns a page's relative links, as paths from the repository's root with
// any anchor.
func linksOf(name, page string) []string {
	var targets []string
	for _, match := range link.FindAllStringSubmatch(fencedBlock.ReplaceAllString(page, ""), -1) {
		switch target := match[1]; {
		case strings.HasPrefix(target, "#"):
			targets = append(targets, name+target)
		case !strings.Contains(target, "://"):
			targets = append(targets, path.Join(path.Dir(name), target))
		}
	}
	return targets
}

func checkTarget(t *testing.T, pages map[string]string, from, target string) {
	t.Helper()
	file, anchor, hasAnchor := strings.Cut(target, "#")
	if _, err := fs.Stat(os.DirFS(repository), file); err != nil {
		t.Errorf("%s: %v", from, err)
	} else if hasAnchor && !slices.Contains(anchorsOf(pages[file]), anchor) {
		t.Errorf("%s: %s has no heading #%s", from, file, anchor)
	}
}

func TestEveryLinkInTheDocsResolves(t *testing.T) {
	pages := manualPages(t)
	for name, page := range pages {
		for _, target := range linksOf(name, page) {
			checkTarget(t, pages, name, target)
		}
	}
}

// A page that only another page's prose links to is easily missed, so each must be
// listed by its folder's index, and each index by the README.
func TestEveryPageOfTheDocsIsReachedFromTheReadme(t *testing.T) {
	pages := manualPages(t)
	for name := range pages {
		index := path.Join(path.Dir(name), "README.md")
		if name == index {
			index = "README.md"
		}
		if name != index && !slices.Contains(linksOf(index, pages[index]), name) {
			t.Errorf("%s does not link to %s", index, name)
		}
	}
}

func TestTheDocsThatTheCodeNamesExist(t *testing.T) {
	pages := manualPages(t)
	for _, folder := range []string{"bench", "cmd", "engine", "models", "scenarios", "scripting", "traces"} {
		for name, code := range readFiles(t, folder, ".go", ".lua", ".py", ".js", ".html") {
			if !strings.Contains(code, "docs/") || strings.Contains(name, "/testdata/releases/") {
				continue // a release's files stay as they were released
			}
			for _, target := range docsPath.FindAllString(code, -1) {
				checkTarget(t, pages, name, target)
			}
		}
	}
}
