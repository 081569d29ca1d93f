//go:build !unix

package startup

import "os"

// CacheDir returns the temporary folder, which on these systems is the user's own.
func CacheDir() string { return os.TempDir() }
