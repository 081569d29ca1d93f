// Package startup governs the initialisation of go-graphviz, which compiles
// WebAssembly or loads it as machine code from os.TempDir, where another user
// could have planted it. Here TMPDIR points at a private folder meanwhile.
//
// Go initialises this package first, because it needs only the standard library
// and its path sorts before that of wazero, which go-graphviz needs.
package startup

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
)

// Restore puts TMPDIR back as the process found it.
var Restore = redirect(CacheDir())

// redirect points TMPDIR at dir, and returns the function that undoes it.
func redirect(dir string) (restore func()) {
	if runtime.GOOS == "windows" {
		return func() {} // the temporary folder is already the user's own
	}
	const name = "TMPDIR"
	old, wasSet := os.LookupEnv(name)
	// Setting a variable with a valid name and value cannot fail.
	_ = os.Setenv(name, dir)
	return func() {
		if wasSet {
			_ = os.Setenv(name, old)
		} else {
			_ = os.Unsetenv(name)
		}
	}
}

// Resume runs the initialisation that Postpone held back. If the cache is
// damaged it is thrown away, and the code compiled afresh.
func Resume() error {
	dir := CacheDir()
	if resumeIn(dir) == nil {
		return nil
	}
	_ = os.RemoveAll(filepath.Join(dir, "go-graphviz")) // what cannot be removed is not used either
	return resumeIn(os.DevNull)
}

func resumeIn(cache string) (err error) {
	defer redirect(cache)()
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("starting: %v", cause)
		}
	}()
	runPostponed()
	return nil
}
