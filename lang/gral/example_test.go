package gral_test

import (
	"context"
	"fmt"
	"log"

	"github.com/poimkit/poimkit/category"
	"github.com/poimkit/poimkit/lang/gral"
)

// The right side of JOIN sees the triples that the left side has built.
func Example() {
	a := category.NewAttributes()
	ann, bob, cat, likes := a.IRI("urn:poim:Ann"), a.IRI("urn:poim:Bob"), a.IRI("urn:poim:Cat"), a.IRI("urn:poim:likes")
	g := category.NewGraph(a, []category.Triple{{S: ann, P: likes, O: bob}, {S: bob, P: likes, O: ann}, {S: cat, P: likes, O: ann}})

	q, err := gral.Parse(a, []byte(`
		{ ?x likes ?y } BUILD { ?x fanOf ?y }
		JOIN { ?y fanOf ?x }
		BUILD { ?x friend ?y }`), gral.Options{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := q.Evaluate(context.Background(), g, 0)
	if err != nil {
		log.Fatal(err)
	}
	for _, triple := range q.Listing(result.Graph) {
		fmt.Println(triple)
	}
	// Output:
	// Ann friend Bob
	// Bob friend Ann
}

func ExampleParse_scope() {
	_, err := gral.Parse(category.NewAttributes(), []byte("{ ?x age ?n } BUILD { ?x is Known } FILTER ?n > 17"), gral.Options{Name: "q.gral"})
	fmt.Println(err)
	// Output:
	// q.gral:1:44: found ?n, which is not in scope, expected one of ?x
	//   { ?x age ?n } BUILD { ?x is Known } FILTER ?n > 17
	//                                              ^
	// Only the variables of its template outlive a BUILD or a CONSTRUCT: add ?n to that template.
}
