package construct_test

import (
	"context"
	"fmt"

	"github.com/poimkit/poimkit/category"
	"github.com/poimkit/poimkit/construct"
	"github.com/poimkit/poimkit/poim"
)

// Example 7 of the paper: each match gets a blank of its own.
func ExampleCompare() {
	a := category.NewAttributes()
	name, n := a.IRI("name"), a.Variable("name")
	g := category.NewGraph(a, []category.Triple{
		{S: a.IRI("a"), P: name, O: a.Literal("Alice", "")},
		{S: a.IRI("b"), P: name, O: a.Literal("Bob", "")},
	})
	rule, _ := poim.NewRule(
		category.NewGraph(a, []category.Triple{{S: a.Variable("x"), P: name, O: n}}),
		category.NewGraph(a, []category.Triple{{S: a.Blank("c"), P: a.IRI("FN"), O: n}}))

	c, _ := construct.Compare(context.Background(), construct.Basic(rule, g))
	fmt.Println(c.High.Pushouts, "pushout:", c.High.H)
	fmt.Println(c.Low.Pushouts, "pushouts:", c.Low.H)
	fmt.Println(c.Agree(), c.Witness)
	// Output:
	// 1 pushout: { _:c1 <FN> "Alice" . _:c2 <FN> "Bob" }
	// 2 pushouts: { _:d1 <FN> "Alice" . _:d2 <FN> "Bob" }
	// true {_:c1 ↦ _:d1, _:c2 ↦ _:d2}
}
