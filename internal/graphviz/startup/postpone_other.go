//go:build !gc || go1.27

package startup

// CanPostpone reports whether Postpone works with this release of Go.
const CanPostpone = false

// Postpone does nothing with this release of Go.
func Postpone() {}

func runPostponed() {}
