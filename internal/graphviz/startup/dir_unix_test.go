//go:build unix

package startup

import (
	"os"
	"path/filepath"
	"strconv"
	"testing"
)

func TestCacheDirIsPrivate(t *testing.T) {
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	expect := func(when, want string) {
		t.Helper()
		if got := CacheDir(); got != want {
			t.Errorf("%s: the cache is in %s, want %s", when, got, want)
		}
	}
	home, tmp := t.TempDir(), t.TempDir()
	t.Setenv("HOME", home)
	t.Setenv("XDG_CACHE_HOME", "")
	t.Setenv("TMPDIR", tmp)
	cache, err := os.UserCacheDir()
	must(err)
	expect("with a home", filepath.Join(cache, "poim"))

	t.Setenv("HOME", "")
	fallback := filepath.Join(tmp, "poim-"+strconv.Itoa(os.Geteuid()))
	expect("without a home", fallback)

	must(os.Chmod(fallback, 0o777))
	expect("when others can write there", os.DevNull)

	must(os.Remove(fallback))
	must(os.Symlink(home, fallback))
	expect("when it is a link", os.DevNull)
}
