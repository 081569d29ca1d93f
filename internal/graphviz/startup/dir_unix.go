//go:build unix

package startup

import (
	"os"
	"path/filepath"
	"strconv"
	"syscall"
)

// CacheDir returns a folder that only this user can write to: "poim" in the user's
// cache folder, or else "poim-UID" in the temporary one. Failing both it
// returns a path at which no cache can be made.
func CacheDir() string {
	if cache, err := os.UserCacheDir(); err == nil {
		if dir := filepath.Join(cache, "poim"); private(dir) {
			return dir
		}
	}
	if dir := filepath.Join(os.TempDir(), "poim-"+strconv.Itoa(os.Geteuid())); private(dir) {
		return dir
	}
	return os.DevNull
}

// private makes dir if need be, and reports whether it is ours alone to write to.
func private(dir string) bool {
	if os.MkdirAll(dir, 0o700) != nil {
		return false
	}
	info, err := os.Lstat(dir)
	if err != nil {
		return false
	}
	const writable = 2 // W_OK
	stat, ok := info.Sys().(*syscall.Stat_t)
	return ok && info.IsDir() && int(stat.Uid) == os.Geteuid() && info.Mode().Perm()&0o022 == 0 &&
		syscall.Access(dir, writable) == nil
}
