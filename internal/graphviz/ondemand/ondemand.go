// Package ondemand is imported for its effect: Graphviz starts at the first layout
// and not with the program, so that a run which draws nothing pays nothing.
//
// Only a main package may import it: a program that also calls go-graphviz
// itself would find it uninitialised.
package ondemand

import "github.com/poimkit/poimkit/internal/graphviz/startup"

func init() { startup.Postpone() }
