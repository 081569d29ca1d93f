package selectenc_test

import (
	"context"
	"fmt"

	"github.com/poimkit/poimkit/category"
	"github.com/poimkit/poimkit/construct"
	"github.com/poimkit/poimkit/selectenc"
)

// A graph is a set, yet equal rows survive: each has a blank of its own.
func ExampleEncoding() {
	a := category.NewAttributes()
	name, n, bob := a.IRI("name"), a.Variable("n"), a.Literal("Bob", "")
	g := category.NewGraph(a, []category.Triple{{S: a.IRI("b1"), P: name, O: bob}, {S: a.IRI("b2"), P: name, O: bob}})
	l := category.NewGraph(a, []category.Triple{{S: a.Variable("x"), P: name, O: n}})

	e := selectenc.NewEncoding(a, []category.Term{n})
	rule, _ := e.Rule(l)
	result, _ := construct.High.Run(context.Background(), construct.Basic(rule, g))
	table, _ := e.Decode(result.H)
	fmt.Println("Gr(S) =", e.Graph())
	fmt.Println("H =", result.H)
	fmt.Println(table.Len(), "rows:", a.Format(table.Row(0)[0]), a.Format(table.Row(1)[0]))
	// Output:
	// Gr(S) = { _:r <urn:poim:n> ?n }
	// H = { _:r1 <urn:poim:n> "Bob" . _:r2 <urn:poim:n> "Bob" }
	// 2 rows: "Bob" "Bob"
}
