//go:build cgo

package main

import (
	"math"
	"os"
	"syscall"
)

// Where there is a C compiler, go links package net with the C library, whose
// allocator reserves 64 MiB of addresses for each thread and never uses them.
// Under a cap on addresses, such as "ulimit -v", that leaves Go none. The
// setting that stops it is read only at the start, so poim starts again.
func init() {
	const setting = "MALLOC_ARENA_MAX"
	var limit syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_AS, &limit) != nil || limit.Cur == math.MaxUint64 || os.Getenv(setting) != "" {
		return
	}
	if self, err := os.Executable(); err == nil && os.Setenv(setting, "1") == nil {
		_ = syscall.Exec(self, os.Args, os.Environ()) // if it fails, this process goes on
	}
}
