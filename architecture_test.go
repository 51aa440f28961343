package main

import (
	"os/exec"
	"path"
	"slices"
	"strings"
	"testing"
)

// packages returns the imports of each package, and whether it has a doc comment.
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
	layers = []string{"geo", "data", "engine", "ui", ""} // each may import those before it
	panes  = []string{"search", "results", "legs", "board", "reach", "chart", "settings", "help", "bulletin"}
	// terminals are the libraries that only the ui may know.
	terminals = []string{"github.com/charmbracelet/", "github.com/muesli/", "golang.org/x/term", "github.com/spf13/"}
)

func layerOf(pkg string) int { return slices.Index(layers, strings.Split(pkg+"/", "/")[1]) }

func isPane(pkg string) bool {
	return strings.HasPrefix(pkg, "perron/ui/") && slices.Contains(panes, path.Base(pkg))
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
			if own && layerOf(imported) > layerOf(pkg) || isPane(pkg) && isPane(imported) || terminal && layerOf(pkg) < layerOf("perron/ui") {
				t.Errorf("%s imports %s", pkg, imported)
			}
		}
	}
	if slices.Contains(imports["perron/data/internal/gtfs"], "compress/flate") {
		t.Error("zips are unpacked with the standard inflater, which is the slower one")
	}
}
