package poimkit_test

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// pages returns the text of the manual by path.
func pages(t *testing.T) map[string]string {
	t.Helper()
	paths, err := filepath.Glob("docs/*.md")
	if err != nil {
		t.Fatal(err)
	}
	texts := map[string]string{}
	for _, path := range append(paths, "README.md", "docs/gallery/README.md") {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		texts[filepath.Clean(path)] = string(text)
	}
	return texts
}

// declared returns the module's packages as "package pkg", its types, functions and
// values as pkg.Name, its methods as pkg.Type.Name, and its functions by name alone.
func declared(t *testing.T) map[string]bool {
	t.Helper()
	names := map[string]bool{}
	for folder, p := range packages(t) {
		names["package "+p.Name] = true
		for _, name := range slices.Concat(p.GoFiles, p.TestGoFiles, p.XTestGoFiles) {
			file, err := parser.ParseFile(token.NewFileSet(), filepath.Join(folder, name), nil, parser.SkipObjectResolution)
			if err != nil {
				t.Fatal(err)
			}
			ast.Inspect(file, func(n ast.Node) bool {
				switch n := n.(type) {
				case *ast.TypeSpec:
					names[p.Name+"."+n.Name.Name] = true
				case *ast.ValueSpec:
					for _, id := range n.Names {
						names[p.Name+"."+id.Name] = true
					}
				case *ast.FuncDecl:
					owner := p.Name
					if n.Recv != nil {
						receiver, _, _ := strings.Cut(types.ExprString(n.Recv.List[0].Type), "[")
						owner += "." + strings.TrimPrefix(receiver, "*")
					}
					names[owner+"."+n.Name.Name], names[n.Name.Name] = true, true
					return false
				}
				return true
			})
		}
	}
	return names
}

func TestManualNamesWhatExists(t *testing.T) {
	names, seen := declared(t), 0
	mention := regexp.MustCompile("`([a-z]+(?:\\.[A-Z]\\w*)+|(?:Test|Example|Benchmark|Fuzz)[A-Z]\\w*)`")
	for path, text := range pages(t) {
		for _, m := range mention.FindAllStringSubmatch(text, -1) {
			if qualifier, _, ok := strings.Cut(m[1], "."); ok && !names["package "+qualifier] {
				continue
			}
			if seen++; !names[m[1]] {
				t.Errorf("%s names %s, which is not declared", path, m[1])
			}
		}
	}
	if seen == 0 {
		t.Error("the manual names nothing")
	}
}

func TestManualLinksLeadSomewhere(t *testing.T) {
	texts := pages(t)
	link, heading := regexp.MustCompile(`\]\(([^):#]*)(?:#([^)]*))?\)`), regexp.MustCompile(`(?m)^#+ (.*)`)
	punctuation := regexp.MustCompile(`[^\w -]`)
	for path, text := range texts {
		for _, m := range link.FindAllStringSubmatch(text, -1) {
			target := path
			if m[1] != "" {
				target = filepath.Join(filepath.Dir(path), m[1])
			}
			isAnchor := func(h []string) bool {
				return strings.ReplaceAll(strings.ToLower(punctuation.ReplaceAllString(h[1], "")), " ", "-") == m[2]
			}
			if _, err := os.Stat(target); err != nil || m[2] != "" && !slices.ContainsFunc(heading.FindAllStringSubmatch(texts[target], -1), isAnchor) {
				t.Errorf("%s links to %s#%s", path, m[1], m[2])
			}
		}
	}
}
