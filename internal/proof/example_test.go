package proof_test

import (
	"fmt"

	"github.com/poimkit/poimkit/category"
	"github.com/poimkit/poimkit/internal/proof"
)

// A graph lies in its union with any other, which needs no check.
func ExampleByConstruction() {
	a := category.NewAttributes()
	g := category.NewGraph(a, nil, a.IRI("x"))
	union := g.Union(category.NewGraph(a, nil, a.IRI("y")))
	fmt.Println(category.Constructed(proof.ByConstruction{}, g, union, nil, nil).Target())
	// Output: { <x> . <y> }
}
