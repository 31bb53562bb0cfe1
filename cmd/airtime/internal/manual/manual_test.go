package manual_test

import (
	"flag"
	"os"
	"strings"
	"testing"

	"github.com/airtime/airtime/cmd/airtime/internal/manual"
	"github.com/airtime/airtime/scripting"
)

var update = flag.Bool("update", false, "rewrite the generated pages in docs")

const generated = "<!-- Written from the declarations in the source by: go test ./cmd/airtime/internal/manual -update -->\n\n" +
	"`airtime describe NAME` shows any entry of this page in the terminal.\n"

func TestTheReferenceIsCurrent(t *testing.T) {
	const (
		models = "[Models](models.md) explains how the models behave.\n"
		tables = "Every table also has the column `run_id`. See also [how metrics are counted](results.md#how-metrics-are-counted).\n"
	)
	c := scripting.Catalog()
	for name, page := range map[string]struct {
		head     string
		sections []manual.Section
	}{
		"reference.md": {"# Lua and model reference\n\n" + generated + models, []manual.Section{manual.Functions(c), manual.Models(c)}},
		"tables.md":    {"# Metrics and tables\n\n" + generated + tables, []manual.Section{manual.Results()}},
	} {
		var text strings.Builder
		text.WriteString(page.head)
		for _, section := range page.sections {
			section.WriteMarkdown(&text)
		}
		path := "../../../../docs/reference/" + name
		if *update {
			if err := os.WriteFile(path, []byte(text.String()), 0o666); err != nil {
				t.Fatal(err)
			}
		}
		if onDisk, err := os.ReadFile(path); err != nil || string(onDisk) != text.String() {
			t.Errorf("docs/reference/%s is stale (%v); run this test with -update", name, err)
		}
	}
}

func TestEverySettingIsExplained(t *testing.T) {
	c := scripting.Catalog()
	for _, section := range []manual.Section{manual.Functions(c), manual.Models(c), manual.Results()} {
		for _, e := range section.Entries {
			for _, row := range e.Rows {
				if e.Help == "" || row.Help == "" {
					t.Errorf("%s: %s has no help", e.Name, row.Name)
				}
			}
		}
	}
}
