package poimkit_test

import (
	"go/build"
	"go/doc"
	"go/parser"
	"go/token"
	"io/fs"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/poimkit/poimkit/"

// packages returns the packages of the module by folder.
func packages(t *testing.T) map[string]*build.Package {
	t.Helper()
	found := map[string]*build.Package{}
	err := filepath.WalkDir(".", func(path string, d fs.DirEntry, err error) error {
		if err != nil || !d.IsDir() {
			return err
		}
		if name := d.Name(); name == "testdata" || name == "node_modules" || name[0] == '.' && path != "." {
			return filepath.SkipDir
		}
		if p, err := build.ImportDir(path, 0); err == nil {
			found[filepath.ToSlash(path)] = p
		}
		return nil
	})
	if err != nil || len(found) == 0 {
		t.Fatal("found no packages: ", err)
	}
	return found
}

// reach returns all that a folder imports, directly or through the module's packages.
func reach(all map[string]*build.Package, folder string, seen map[string]bool) map[string]bool {
	for _, path := range all[folder].Imports {
		if inner, ours := strings.CutPrefix(path, module); ours && !seen[path] {
			seen[path] = true
			reach(all, inner, seen)
		}
		seen[path] = true
	}
	return seen
}

func TestImportsFlowOneWay(t *testing.T) {
	order := []string{"examples", "category", "pushout", "poim", "construct", "selectenc", "lang", "viz", "cmd", "docs", "."}
	rank := func(folder string) int {
		top, _, _ := strings.Cut(folder, "/")
		if top != "internal" && !slices.Contains(order, top) {
			t.Errorf("%s is not one of the top-level folders", top)
		}
		return slices.Index(order, top)
	}
	all := packages(t)
	for folder := range all {
		for path := range reach(all, folder, map[string]bool{}) {
			if inner, ours := strings.CutPrefix(path, module); ours && rank(folder) >= 0 && rank(inner) > rank(folder) {
				t.Errorf("%s depends on %s", folder, inner)
			}
		}
	}
}

// Graphviz costs start-up time, so only a program that lays out figures gets it.
func TestOnePackageImportsGraphviz(t *testing.T) {
	graphviz := func(path string) bool { return strings.HasPrefix(path, "github.com/goccy/go-graphviz") }
	all := packages(t)
	var importers []string
	for folder, p := range all {
		if slices.ContainsFunc(p.Imports, graphviz) {
			importers = append(importers, folder)
		}
	}
	if len(importers) != 1 || slices.ContainsFunc(slices.Collect(maps.Keys(reach(all, "viz", map[string]bool{}))), graphviz) {
		t.Errorf("imported by %v, or by way of viz", importers)
	}
}

func TestEveryPackageHasACommentAndAnExample(t *testing.T) {
	for folder, p := range packages(t) {
		runnable := false
		for _, name := range slices.Concat(p.TestGoFiles, p.XTestGoFiles) {
			file, err := parser.ParseFile(token.NewFileSet(), filepath.Join(folder, name), nil, parser.ParseComments)
			if err != nil {
				t.Fatal(err)
			}
			runnable = runnable || slices.ContainsFunc(doc.Examples(file), func(e *doc.Example) bool { return e.Output != "" })
		}
		if p.Doc == "" || !runnable {
			t.Errorf("%s: has a comment: %v; has an example with output: %v", folder, p.Doc != "", runnable)
		}
	}
}
