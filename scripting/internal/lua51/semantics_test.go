package lua51

import (
	"os"
	"strings"
	"testing"
)

// run returns what a script prints, and its error.
func run(t testing.TB, source string) (string, error) {
	t.Helper()
	var out strings.Builder
	s := New(t.Context(), Options{Print: &out})
	defer s.Close()
	err := execute(s, source)
	return out.String(), err
}

func execute(s *State, source string) error {
	fn, err := s.Load("test.lua", source)
	if err == nil {
		_, err = s.Call(fn)
	}
	return err
}

// Each .out file is what Lua 5.1.5 prints for the script beside it, named test.lua.
func TestScriptsPrintWhatLua51Prints(t *testing.T) {
	for _, name := range []string{"semantics", "language", "library", "messages"} {
		t.Run(name, func(t *testing.T) {
			got, err := run(t, readFile(t, "testdata/"+name+".lua"))
			if err != nil {
				t.Error(err)
			}
			if difference := firstDifference(got, readFile(t, "testdata/"+name+".out")); difference != "" {
				t.Error(difference)
			}
		})
	}
}

func readFile(t testing.TB, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// firstDifference shows the first line on which two outputs differ, or is "".
func firstDifference(got, want string) string {
	gotLines, wantLines := strings.Split(got+"\n<end>", "\n"), strings.Split(want+"\n<end>", "\n")
	for i := range min(len(gotLines), len(wantLines)) {
		if gotLines[i] != wantLines[i] {
			return "\n got: " + gotLines[i] + "\nwant: " + wantLines[i]
		}
	}
	return ""
}
