package category_test

import (
	"context"
	"fmt"

	"gonum.org/v1/gonum/graph/topo"

	"github.com/poimkit/poimkit/category"
)

func ExampleMorphisms() {
	a := category.NewAttributes()
	knows, al, bo := a.IRI("knows"), a.IRI("al"), a.IRI("bo")
	l := category.NewGraph(a, []category.Triple{{S: a.Variable("x"), P: knows, O: a.Variable("y")}})
	g := category.NewGraph(a, []category.Triple{{S: al, P: knows, O: bo}, {S: bo, P: knows, O: a.Blank("c")}})

	for m, err := range category.Morphisms(context.Background(), l, g, category.Search{Fixed: category.FixI()}) {
		fmt.Println(m, err)
	}
	// Output:
	// {?x ↦ <al>, ?y ↦ <bo>} <nil>
	// {?x ↦ <bo>, ?y ↦ _:c} <nil>
}

// A blank may correspond to a variable, unless blanks or variables are fixed.
func ExampleIsomorphism() {
	a := category.NewAttributes()
	g := category.NewGraph(a, []category.Triple{{S: a.IRI("al"), P: a.IRI("knows"), O: a.Blank("b")}})
	h := category.NewGraph(a, []category.Triple{{S: a.IRI("al"), P: a.IRI("knows"), O: a.Variable("x")}})

	witness, _ := category.Isomorphism(context.Background(), g, h, category.FixI())
	fmt.Println(witness)
	_, err := category.Isomorphism(context.Background(), g, h, category.FixIB())
	fmt.Println(err)
	// Output:
	// {_:b ↦ ?x}
	// not isomorphic: only the first graph has { <al> <knows> _:b }
}

func ExampleGraph_Multigraph() {
	a := category.NewAttributes()
	x, y, z, p := a.IRI("x"), a.IRI("y"), a.IRI("z"), a.IRI("p")
	g := category.NewGraph(a, []category.Triple{{S: x, P: p, O: y}, {S: y, P: p, O: z}})
	fmt.Println(topo.PathExistsIn(g.Multigraph(), x, z), topo.PathExistsIn(g.Multigraph(), z, x))
	// Output: true false
}
