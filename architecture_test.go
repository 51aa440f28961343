package main

import (
	"io/fs"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// packages returns the imports of each package, and whether the package has a doc comment.
func packages(t *testing.T) (imports map[string][]string, documented map[string]bool) {
	t.Helper()
	out, err := exec.CommandContext(t.Context(), "go", "list", "-f", `{{.ImportPath}} {{ne .Doc ""}} {{join .Imports " "}}`, "./...").Output()
	if err != nil {
		t.Fatal(err)
	}
	imports, documented = map[string][]string{}, map[string]bool{}
	for line := range strings.Lines(string(out)) {
		fields := strings.Fields(line)
		imports[fields[0]], documented[fields[0]] = fields[2:], fields[1] == "true"
	}
	return imports, documented
}

var (
	layers = []string{"geo", "data", "engine", "ui", ""} // each layer may import the layers before it
	// terminals are the libraries that only the ui may know.
	terminals = []string{"github.com/charmbracelet/", "github.com/muesli/", "golang.org/x/term", "github.com/spf13/"}
)

func layerOf(pkg string) int { return slices.Index(layers, strings.Split(pkg+"/", "/")[1]) }

// packagesWith returns the packages that have a Go file in which a pattern matches. It leaves tests aside.
func packagesWith(t *testing.T, pattern string) (found []string) {
	t.Helper()
	matches := regexp.MustCompile(pattern).Match
	err := filepath.WalkDir(".", func(name string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(name, ".go") || strings.HasSuffix(name, "_test.go") {
			return err
		}
		source, err := os.ReadFile(name)
		if matches(source) {
			found = append(found, path.Join("perron", filepath.ToSlash(filepath.Dir(name))))
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return found
}

func TestNoPaneImportsAnother(t *testing.T) {
	imports, _ := packages(t)
	// A pane is whatever has the View of panes.Pane, wherever it lies. The root is the only other such package.
	panes := packagesWith(t, `(?m)^func \(.*\) View\(\w+ screen\.Canvas, \w+ panes\.Env\)`)
	panes = slices.DeleteFunc(panes, func(pkg string) bool { return pkg == "perron/ui" })
	for pkg, all := range imports {
		isPane := slices.Contains(panes, pkg)
		if path.Dir(pkg) == "perron/ui/internal/panes" && path.Base(pkg) != "keys" && !isPane {
			t.Errorf("%s lies among the panes, but has no View", pkg)
		}
		for _, imported := range all {
			if isPane && slices.Contains(panes, imported) {
				t.Errorf("the pane %s imports the pane %s", pkg, imported)
			}
		}
	}
}

func TestNothingLinksIntoTheRuntime(t *testing.T) {
	for _, pkg := range packagesWith(t, `(?m)^//go:linkname \S+ runtime[./]`) {
		t.Errorf("%s has a go:linkname into the runtime, which any release of Go may break", pkg)
	}
}

func TestThereIsNoTopLevelInternalFolder(t *testing.T) {
	if _, err := os.Stat("internal"); err == nil {
		t.Error("a top-level internal folder lies outside the layers: put each of its packages in the lowest layer that needs it")
	}
}

func TestImportsPointOneWay(t *testing.T) {
	imports, documented := packages(t)
	for pkg, all := range imports {
		if layerOf(pkg) < 0 || !documented[pkg] {
			t.Errorf("%s lies outside the layers, or has no doc comment", pkg)
		}
		for _, imported := range all {
			own := strings.HasPrefix(imported, "perron/")
			terminal := slices.ContainsFunc(terminals, func(prefix string) bool { return strings.HasPrefix(imported, prefix) })
			if own && layerOf(imported) > layerOf(pkg) || terminal && layerOf(pkg) < layerOf("perron/ui") {
				t.Errorf("%s imports %s", pkg, imported)
			}
		}
	}
	if slices.Contains(imports["perron/data/internal/gtfs"], "compress/flate") {
		t.Error("zips are unpacked with the standard inflater, which is slower than klauspost's")
	}
}
