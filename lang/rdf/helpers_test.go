package rdf_test

import (
	"context"
	"errors"
	"strings"

	"github.com/poimkit/poimkit/category"
	"github.com/poimkit/poimkit/lang/rdf"
)

// tb is what testing.T and rapid.T share.
type tb interface {
	Helper()
	Fatalf(format string, args ...any)
}

func parse(a *category.Attributes, text string, o rdf.Options) (*rdf.Dataset, error) {
	return rdf.Read(context.Background(), a, strings.NewReader(text), o)
}

func read(t tb, a *category.Attributes, name, text string) *rdf.Dataset {
	t.Helper()
	d, err := parse(a, text, rdf.Options{Name: name})
	if err != nil {
		t.Fatalf("%v\nin\n%.2000s", err, text)
	}
	return d
}

func write(t tb, d *rdf.Dataset, f rdf.Format) string {
	t.Helper()
	var b strings.Builder
	if err := rdf.Write(context.Background(), &b, d, f); err != nil {
		t.Fatalf("%v", err)
	}
	return b.String()
}

// flatten encodes a dataset as one graph, with a new blank for each quad.
func flatten(d *rdf.Dataset) *category.Graph {
	a := d.Attributes()
	family := a.Family(category.Blank, "quad")
	var triples []category.Triple
	add := func(terms ...category.Term) {
		quad, _ := family.Next()
		for i, term := range terms {
			triples = append(triples, category.Triple{S: quad, P: a.IRI("test:" + "gspo"[i:i+1]), O: term})
		}
	}
	for name, g := range d.Named {
		for t := range g.Triples() {
			add(name, t.S, t.P, t.O)
		}
		for _, node := range g.Isolated() {
			add(name, node)
		}
	}
	return d.Default.Union(category.NewGraph(a, triples))
}

// same checks that two datasets differ at most in the names of blanks.
func same(t tb, got, want *rdf.Dataset) {
	t.Helper()
	g, h := flatten(got), flatten(want)
	if _, err := category.Isomorphism(context.Background(), g, h, category.FixIV()); err != nil {
		t.Fatalf("%v\n got %.3000s\nwant %.3000s", err, g, h)
	}
}

// roundTrip checks that each format reads back what it writes, or refuses to
// write. It returns the formats that refused.
func roundTrip(t tb, d *rdf.Dataset) (refused []rdf.Format) {
	t.Helper()
	for _, f := range []rdf.Format{rdf.Turtle, rdf.NTriples, rdf.NQuads, rdf.TriG, rdf.JSONLD, rdf.Papers} {
		var b strings.Builder
		err := rdf.Write(context.Background(), &b, d, f)
		if unfit := (*rdf.UnfitError)(nil); errors.As(err, &unfit) && b.Len() == 0 && f != rdf.Papers {
			refused = append(refused, f)
			continue
		} else if err != nil {
			t.Fatalf("%v: %v", f, err)
		}
		back, err := parse(d.Attributes(), b.String(), rdf.Options{Format: f})
		if err != nil {
			t.Fatalf("%v: %v\nin\n%.3000s", f, err, b.String())
		}
		same(t, back, d)
	}
	return refused
}
