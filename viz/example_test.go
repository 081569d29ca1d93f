package viz_test

import (
	"context"
	"fmt"
	"log"

	"github.com/poimkit/poimkit/category"
	"github.com/poimkit/poimkit/construct"
	"github.com/poimkit/poimkit/poim"
	"github.com/poimkit/poimkit/viz"
)

func ExampleStep() {
	a := category.NewAttributes()
	x, n, name, fn := a.Variable("x"), a.Variable("n"), a.IRI("urn:name"), a.IRI("urn:FN")
	g := category.NewGraph(a, []category.Triple{{S: a.IRI("urn:a"), P: name, O: a.Literal("Alice", "")}})
	rule, err := poim.NewRule(
		category.NewGraph(a, []category.Triple{{S: x, P: name, O: n}}),
		category.NewGraph(a, []category.Triple{{S: x, P: fn, O: n}}))
	if err != nil {
		log.Fatal(err)
	}
	d, err := viz.Step(context.Background(), viz.Query{Problem: construct.Basic(rule, g)}, viz.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, p := range d.Panels[3:] {
		fmt.Println(p.Name, p.Graph)
	}
	fmt.Println(d.Commutes())
	// Output:
	// G { <urn:a> <urn:name> "Alice" }
	// D { <urn:a> <urn:name> "Alice" . <urn:a> <urn:FN> "Alice" }
	// H { <urn:a> <urn:FN> "Alice" }
	// <nil>
}

// A triangle of one's own, which does not commute.
func ExampleDiagram_Commutes() {
	a := category.NewAttributes()
	x, b, c := a.Variable("x"), a.Blank("b"), a.Blank("c")
	one, two := category.NewGraph(a, nil, x), category.NewGraph(a, nil, b, c)
	morphism := func(from, to *category.Graph, labels map[category.Term]category.Term) category.Morphism {
		m, err := category.NewMorphism(from, to, category.FixI(), labels)
		if err != nil {
			log.Fatal(err)
		}
		return m
	}
	f := morphism(one, two, map[category.Term]category.Term{x: b})
	swap := morphism(two, two, map[category.Term]category.Term{b: c, c: b})
	d := &viz.Diagram{
		Panels: []viz.Panel{{Name: "A", Graph: one}, {Name: "B", Col: 1, Graph: two}, {Name: "C", Row: 1, Col: 1, Graph: two}},
		Arrows: []viz.Arrow{
			{From: "A", To: "B", Name: "f", Morphism: f},
			{From: "A", To: "C", Name: "g", Morphism: f},
			{From: "B", To: "C", Name: "s", Morphism: swap},
		},
	}
	fmt.Println(d.Commutes())
	// Output:
	// the diagram does not commute from A to C: g sends ?x to _:b, and s ∘ f sends it to _:c
}
