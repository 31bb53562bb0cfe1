package cli

import (
	"cmp"
	"flag"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/pflag"

	"github.com/airtime/airtime/scenarios"
	"github.com/airtime/airtime/scripting"
)

var recordAPI = flag.Bool("record", false, "add what is new to testdata/api.txt")

// Programs rely on every line of api.txt, so none may go missing. New lines are
// recorded before a release.
func TestNothingPromisedIsGone(t *testing.T) {
	now := slices.Concat(goAPI(t), userAPI(t))
	const record = "testdata/api.txt"
	text, err := os.ReadFile(record)
	if err != nil {
		t.Fatal(err)
	}
	promised := strings.FieldsFunc(string(text), func(r rune) bool { return r == '\n' })
	slices.Sort(now)
	for _, line := range promised {
		if _, kept := slices.BinarySearch(now, line); !kept {
			t.Errorf("this was promised, and is gone or changed: %s", line)
		}
	}
	if *recordAPI && !t.Failed() {
		if err := os.WriteFile(record, []byte(strings.Join(slices.Compact(now), "\n")+"\n"), 0o666); err != nil {
			t.Fatal(err)
		}
	} else if len(promised) == 0 {
		t.Error("nothing is recorded")
	}
}

// userAPI lists the Lua names, defaults, columns, flags and built-in parameters.
func userAPI(t *testing.T) (lines []string) {
	a := &app{catalog: scripting.Catalog()}
	for _, section := range a.sections() {
		for _, e := range section.Entries {
			kind := strings.ToLower(section.Title)
			lines = append(lines, kind+" "+e.Name)
			for _, row := range e.Rows {
				if line := kind + " " + e.Name + " " + row.Name; kind == "results" {
					lines = append(lines, line+" "+row.Type)
				} else {
					lines = append(lines, strings.TrimSpace(line+" "+row.Default))
				}
			}
		}
	}
	for _, command := range a.root().Commands() {
		lines = append(lines, "command "+command.Name())
		command.Flags().VisitAll(func(f *pflag.Flag) { lines = append(lines, "command "+command.Name()+" --"+f.Name) })
	}
	for _, name := range scenarios.Names() {
		s, err := scenarios.Load(name)
		if err != nil {
			t.Fatal(err)
		}
		params, err := s.Params(t.Context(), scripting.Options{})
		if err != nil {
			t.Fatal(err)
		}
		lines = append(lines, "scenario "+name)
		for _, p := range params {
			lines = append(lines, "scenario "+name+" "+p.Name)
		}
	}
	return lines
}

// goAPI lists what the importable packages export.
func goAPI(t *testing.T) (lines []string) {
	packages := map[string][]*ast.File{}
	err := fs.WalkDir(os.DirFS(repository), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() && slices.Contains([]string{"testdata", ".git"}, entry.Name()) {
			return fs.SkipDir
		}
		if err != nil || !strings.HasSuffix(name, ".go") || strings.HasSuffix(name, "_test.go") {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), filepath.Join(repository, name), nil, parser.SkipObjectResolution)
		if err == nil && file.Name.Name != "main" {
			packages[path.Dir(name)] = append(packages[path.Dir(name)], file)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	for dir := range packages {
		if !isInternal(dir) {
			for _, line := range followAliases(packages, dir) {
				lines = append(lines, "go "+dir+" "+line)
			}
		}
	}
	return lines
}

func isInternal(dir string) bool { return slices.Contains(strings.Split(dir, "/"), "internal") }

func packageLines(files []*ast.File) (lines []string) {
	for _, file := range files {
		for _, declaration := range file.Decls {
			lines = append(lines, exported(declaration)...)
		}
	}
	return lines
}

// internalAliases maps each internal type that a package names by an alias, such as
// "store.Draft", to that alias, and the names of those types' packages to their folders.
func internalAliases(files []*ast.File) (aliases, dirs map[string]string) {
	aliases, dirs = map[string]string{}, map[string]string{}
	for _, file := range files {
		for _, spec := range file.Imports {
			if _, dir, own := strings.Cut(strings.Trim(spec.Path.Value, `"`), "/airtime/"); own && isInternal(dir) {
				dirs[path.Base(dir)] = dir
			}
		}
		ast.Inspect(file, func(n ast.Node) bool {
			if spec, ok := n.(*ast.TypeSpec); ok && spec.Assign.IsValid() && spec.Name.IsExported() {
				if pkg, _, qualified := strings.Cut(typeText(spec.Type), "."); qualified && dirs[pkg] != "" {
					aliases[typeText(spec.Type)] = spec.Name.Name
				}
			}
			return true
		})
	}
	return aliases, dirs
}

var typeName = regexp.MustCompile(`\w+(\.\w+)?`)

// followAliases lists a package's names. An alias of an internal type is listed as callers
// see it: with that type's fields and methods, under the aliases' names.
func followAliases(packages map[string][]*ast.File, dir string) []string {
	aliases, dirs := internalAliases(packages[dir])
	lines := packageLines(packages[dir])
	for target, alias := range aliases {
		lines = slices.DeleteFunc(lines, func(line string) bool { return line == alias+" type "+target })
		pkg, name, _ := strings.Cut(target, ".")
		own := regexp.MustCompile(`^(\*?)` + name + `((?:\.\w+)?) (.*)`)
		for _, line := range packageLines(packages[dirs[pkg]]) {
			if parts := own.FindStringSubmatch(line); parts != nil {
				lines = append(lines, parts[1]+alias+parts[2]+" "+typeName.ReplaceAllStringFunc(parts[3], func(word string) string {
					return cmp.Or(aliases[word], aliases[pkg+"."+word], word)
				}))
			}
		}
	}
	return lines
}

func exported(declaration ast.Decl) (lines []string) {
	if f, ok := declaration.(*ast.FuncDecl); ok {
		receiver := ""
		if f.Recv != nil {
			receiver = typeText(f.Recv.List[0].Type) + "."
		}
		if f.Name.IsExported() && (receiver == "" || ast.IsExported(strings.TrimPrefix(receiver, "*"))) {
			lines = append(lines, receiver+f.Name.Name+" "+typeText(f.Type))
		}
		return lines
	}
	for _, spec := range declaration.(*ast.GenDecl).Specs {
		switch spec := spec.(type) {
		case *ast.ValueSpec:
			for _, name := range spec.Names {
				if name.IsExported() {
					lines = append(lines, fmt.Sprint(name, " ", declaration.(*ast.GenDecl).Tok))
				}
			}
		case *ast.TypeSpec:
			if spec.Name.IsExported() {
				lines = append(lines, typeLines(spec)...)
			}
		}
	}
	return lines
}

// typeLines gives a struct a line for each field, since it may gain more. An interface
// may not, so it is one line.
func typeLines(spec *ast.TypeSpec) []string {
	structure, ok := spec.Type.(*ast.StructType)
	if !ok {
		return []string{spec.Name.Name + " type " + typeText(spec.Type)}
	}
	lines := []string{spec.Name.Name + " struct"}
	for _, field := range structure.Fields.List {
		text := typeText(field.Type)
		if len(field.Names) == 0 && ast.IsExported(text[strings.LastIndexAny(text, ".*")+1:]) {
			lines = append(lines, spec.Name.Name+" embeds "+text)
		}
		for _, name := range field.Names {
			if name.IsExported() {
				lines = append(lines, spec.Name.Name+"."+name.Name+" "+text)
			}
		}
	}
	return lines
}

// typeText leaves out the names of parameters and results, which callers cannot see.
func typeText(expression ast.Expr) string {
	ast.Inspect(expression, func(n ast.Node) bool {
		if f, ok := n.(*ast.FuncType); ok {
			for _, list := range []*ast.FieldList{f.Params, f.Results} {
				if list == nil {
					continue
				}
				var bare []*ast.Field
				for _, field := range list.List {
					bare = append(bare, slices.Repeat([]*ast.Field{{Type: field.Type}}, max(len(field.Names), 1))...)
				}
				list.List = bare
			}
		}
		return true
	})
	return types.ExprString(expression)
}
