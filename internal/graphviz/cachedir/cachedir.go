// Package cachedir keeps Graphviz's compiled code where only the user can write.
//
// While it is initialised, go-graphviz loads machine code from os.TempDir, in
// which another user could have planted it. This package points TMPDIR at a
// private folder until Restore is called. Go initialises it first, because it
// needs only the standard library and its path sorts before that of wazero,
// which go-graphviz needs.
package cachedir

import (
	"os"
	"runtime"
)

// Restore puts TMPDIR back as the process found it.
var Restore = Redirect()

// Redirect points TMPDIR at Dir, and returns the function that undoes it.
func Redirect() (restore func()) {
	if runtime.GOOS == "windows" {
		return func() {} // the temporary folder is already the user's own
	}
	const name = "TMPDIR"
	old, wasSet := os.LookupEnv(name)
	// Setting a variable with a valid name and value cannot fail.
	_ = os.Setenv(name, Dir())
	return func() {
		if wasSet {
			_ = os.Setenv(name, old)
		} else {
			_ = os.Unsetenv(name)
		}
	}
}
