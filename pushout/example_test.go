package pushout_test

import (
	"fmt"

	"github.com/poimkit/poimkit/category"
	"github.com/poimkit/poimkit/pushout"
)

func ExampleOf() {
	a := category.NewAttributes()
	x, al, is := a.Variable("x"), a.IRI("al"), a.IRI("is")
	L := category.NewGraph(a, nil, x)
	K := category.NewGraph(a, []category.Triple{{S: x, P: a.IRI("owns"), O: a.Blank("c")}})
	G := category.NewGraph(a, []category.Triple{{S: al, P: is, O: a.Blank("c")}})
	l, _ := category.Inclusion(L, K)
	m, _ := category.NewMorphism(L, G, category.FixI(), map[category.Term]category.Term{x: al})

	square, _ := pushout.Of(category.FixI(), l, m)
	fmt.Println(square.D)
	fmt.Println(square.KD)
	// Output:
	// { <al> <is> _:c . <al> <owns> _:d }
	// {?x ↦ <al>, _:c ↦ _:d}
}

func ExampleCoproduct() {
	a := category.NewAttributes()
	g := category.NewGraph(a, []category.Triple{{S: a.Blank("b"), P: a.IRI("knows"), O: a.Blank("c")}})

	sum, _ := pushout.Coproduct(a, category.FixI().With(a.Blank("b")), g, g)
	fmt.Println(sum.Graph)
	// Output: { _:b <knows> _:c1 . _:b <knows> _:c2 }
}
