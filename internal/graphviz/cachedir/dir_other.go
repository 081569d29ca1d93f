//go:build !unix

package cachedir

import "os"

// Dir returns the temporary folder, which on these systems is the user's own.
func Dir() string { return os.TempDir() }
