package startup_test

import (
	"fmt"
	"os"

	"github.com/poimkit/poimkit/internal/graphviz/startup"
)

func ExampleCacheDir() {
	startup.Restore()
	fmt.Println(os.Getenv("TMPDIR") == startup.CacheDir())
	// Output: false
}
