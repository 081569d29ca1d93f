package ondemand_test

import (
	"context"
	"fmt"
	"io/fs"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/poimkit/poimkit/internal/graphviz"
	_ "github.com/poimkit/poimkit/internal/graphviz/ondemand"
	"github.com/poimkit/poimkit/internal/graphviz/startup"
)

func Example() {
	before := os.Getenv("TMPDIR")
	l, err := graphviz.Dot(context.Background(), "digraph { a -> b }") // Graphviz starts here
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(l.Nodes), os.Getenv("TMPDIR") == before)
	// Output: 2 true
}

// TestOnDemand runs this program afresh, and tells by its cache what it started.
func TestOnDemand(t *testing.T) {
	if !startup.CanPostpone || runtime.GOOS == "windows" {
		t.Skip("here Graphviz starts with the program, or keeps its own cache folder")
	}
	home, tmp := t.TempDir(), t.TempDir()
	run := func(pattern string) (cached []string) {
		t.Helper()
		cmd := exec.Command(os.Args[0], "-test.run="+pattern)
		cmd.Env = []string{"HOME=" + home, "TMPDIR=" + tmp}
		if out, err := cmd.CombinedOutput(); err != nil {
			t.Fatalf("%v\n%s", err, out)
		}
		if err := filepath.WalkDir(home, func(path string, d fs.DirEntry, err error) error {
			if err == nil && !d.IsDir() {
				cached = append(cached, path)
			}
			return err
		}); err != nil {
			t.Fatal(err)
		}
		return cached
	}
	if cached := run("^$"); len(cached) > 0 {
		t.Fatalf("a run without a layout compiled %s", cached)
	}
	cached := run("^Example$")
	if len(cached) == 0 {
		t.Fatal("a layout cached nothing in the home folder")
	}
	if shared, _ := filepath.Glob(filepath.Join(tmp, "*graphviz*")); len(shared) > 0 {
		t.Errorf("a layout wrote %s", shared)
	}
	if err := os.Truncate(cached[0], 1000); err != nil {
		t.Fatal(err)
	}
	run("^Example$") // a damaged cache must not stop it
}
