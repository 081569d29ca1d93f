//go:build gc && !go1.27

package startup

import "unsafe"

// An initTask is the record by which the Go runtime initialises a package; see
// initTask and doInit1 in runtime/proc.go. It is no public interface, so the
// build constraint admits only the releases that TestOnDemand has passed on.
// Later ones get postpone_other.go, and start as any Go program does.
type initTask struct {
	state uint32
	count uint32 // of the code pointers that follow
}

const pending, done = 0, 2

//go:linkname wasmTask github.com/goccy/go-graphviz/internal/wasm..inittask
var wasmTask initTask

//go:linkname cgraphTask github.com/goccy/go-graphviz/cgraph..inittask
var cgraphTask initTask

//go:linkname gvcTask github.com/goccy/go-graphviz/gvc..inittask
var gvcTask initTask

func tasks() []*initTask { return []*initTask{&wasmTask, &cgraphTask, &gvcTask} }

// CanPostpone reports whether Postpone works with this release of Go.
const CanPostpone = true

// Postpone makes the runtime skip go-graphviz's initialisation, if it is still to come.
func Postpone() {
	if wasmTask.state == pending {
		for _, t := range tasks() {
			t.state = done
		}
	}
}

func runPostponed() {
	for _, t := range tasks() {
		for i := range uintptr(t.count) {
			// A func value is a pointer to a code pointer.
			f := unsafe.Add(unsafe.Pointer(t), unsafe.Sizeof(*t)+i*unsafe.Sizeof(i))
			(*(*func())(unsafe.Pointer(&f)))()
		}
	}
}
