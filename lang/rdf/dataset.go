package rdf

import (
	"maps"
	"slices"

	"github.com/poimkit/poimkit/category"
	"github.com/poimkit/poimkit/lang"
)

// A Dataset is a default graph and any number of named ones, all on the same
// attributes, with the prefixes that its files declared.
type Dataset struct {
	Default  *category.Graph
	Named    map[category.Term]*category.Graph
	Prefixes lang.Prefixes
}

// Attributes returns the set that the graphs of d are on.
func (d *Dataset) Attributes() *category.Attributes { return d.Default.Attributes() }

// Names returns the names of the named graphs, in the order of terms.
func (d *Dataset) Names() []category.Term { return slices.Sorted(maps.Keys(d.Named)) }

// Len returns the number of triples, summed over all graphs.
func (d *Dataset) Len() int {
	n := d.Default.Len()
	for _, g := range d.Named {
		n += g.Len()
	}
	return n
}

// On returns d on a fork of its attributes, as [category.Graph.On] does.
func (d *Dataset) On(a *category.Attributes) *Dataset {
	named := make(map[category.Term]*category.Graph, len(d.Named))
	for name, g := range d.Named {
		named[name] = g.On(a)
	}
	return &Dataset{d.Default.On(a), named, d.Prefixes}
}

// graphs yields the default graph, whose name is None, and then the named ones.
func (d *Dataset) graphs(yield func(category.Term, *category.Graph) bool) {
	if !yield(category.None, d.Default) {
		return
	}
	for _, name := range d.Names() {
		if !yield(name, d.Named[name]) {
			return
		}
	}
}
