package main

import (
	"flag"
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"
)

var update = flag.Bool("update", false, "add new names to "+apiFile)

// apiFile lists what Go programs may rely on. A line, once released, stays.
const apiFile = "docs/api.txt"

// publicPackages are the packages that a program can use. The other packages outside internal folders work
// on internal types.
var publicPackages = []string{"geo", "data", "data/store", "engine", "engine/journey", "engine/pareto", "engine/textbook", "ui/cli"}

func TestTheGoAPIOnlyGrows(t *testing.T) {
	text, err := os.ReadFile(apiFile)
	if err != nil {
		t.Fatal(err)
	}
	promised, present := strings.FieldsFunc(string(text), func(r rune) bool { return r == '\n' || r == '\r' }), exportedNames(t)
	for _, line := range promised {
		if !slices.Contains(present, line) {
			t.Fatalf("this was promised, and is gone or changed: %s", line)
		}
	}
	if *update {
		if err := os.WriteFile(apiFile, []byte(strings.Join(present, "\n")+"\n"), 0o644); err != nil {
			t.Fatal(err)
		}
	} else if len(present) > len(promised) {
		t.Errorf("more is exported than %s lists; if that is meant, run: go test . -update", apiFile)
	}
}

func exportedNames(t *testing.T) (lines []string) {
	compiled := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) {
		file, err := exec.CommandContext(t.Context(), "go", "list", "-export", "-f", "{{.Export}}", path).Output()
		if err != nil {
			return nil, err
		}
		return os.Open(strings.TrimSpace(string(file)))
	})
	for _, path := range publicPackages {
		pkg, err := compiled.Import("perron/" + path)
		if err != nil {
			t.Fatal(err)
		}
		for _, name := range pkg.Scope().Names() {
			lines = append(lines, describe(pkg.Name()+"."+name, pkg.Scope().Lookup(name))...)
		}
	}
	slices.Sort(lines)
	return slices.DeleteFunc(lines, unpromised.MatchString)
}

// unpromised matches a name that takes or returns a type which serves only perron itself.
var unpromised = regexp.MustCompile(`[ *\](](network|option)\.`)

// describe returns a line for an exported name and, if it is a type, for each of its fields and methods.
func describe(name string, object types.Object) (lines []string) {
	if !object.Exported() {
		return nil
	}
	kind := object.Type()
	if _, isType := object.(*types.TypeName); !isType {
		if constant, ok := object.(*types.Const); ok {
			return []string{fmt.Sprintf("%s %s = %s", name, spell(kind), constant.Val())}
		}
		return []string{name + " " + spell(kind)}
	}
	if fields, ok := kind.Underlying().(*types.Struct); ok {
		for field := range fields.Fields() {
			lines = append(lines, describe(name+"."+field.Name(), field)...)
		}
	} else {
		lines = append(lines, name+" "+spell(kind.Underlying()))
	}
	for method := range types.NewMethodSet(types.NewPointer(kind)).Methods() {
		lines = append(lines, describe(name+"."+method.Obj().Name(), method.Obj())...)
	}
	return lines
}

// parameterName matches the name of a parameter or a result, which is no part of the promise.
var parameterName = regexp.MustCompile(`(\(|, )[a-z_]\w* `)

// spell writes a type as a program would: package data has an alias for each type of package table.
func spell(kind types.Type) string {
	text := types.TypeString(kind, func(p *types.Package) string { return strings.Replace(p.Name(), "table", "data", 1) })
	return parameterName.ReplaceAllString(text, "$1")
}
