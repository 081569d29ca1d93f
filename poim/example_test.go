package poim_test

import (
	"context"
	"fmt"

	"github.com/poimkit/poimkit/category"
	"github.com/poimkit/poimkit/poim"
)

// The two _:x are unrelated, so the one in the template is renamed (Examples 3 and 5).
func ExampleRule_Apply() {
	a := category.NewAttributes()
	x, n, name := a.Blank("x"), a.Variable("name"), a.IRI("name")
	l := category.NewGraph(a, []category.Triple{{S: x, P: name, O: n}})
	r := category.NewGraph(a, []category.Triple{{S: x, P: a.IRI("FN"), O: n}})
	g := category.NewGraph(a, []category.Triple{{S: a.IRI("a"), P: name, O: a.Literal("Alice", "")}})

	rule, _ := poim.NewRule(l, r)
	matches, _ := category.Match(context.Background(), rule.L, g, 0)
	step, _ := rule.Apply(matches.At(0))
	fmt.Println("K =", step.K)
	fmt.Println("D =", step.D)
	fmt.Println("H =", step.H)
	// Output:
	// K = { _:x <name> ?name . _:y <FN> ?name }
	// D = { <a> <name> "Alice" . _:y <FN> "Alice" }
	// H = { _:y <FN> "Alice" }
}

func ExampleRule_Times() {
	a := category.NewAttributes()
	x, name := a.Variable("x"), a.IRI("name")
	rule, _ := poim.NewRule(
		category.NewGraph(a, []category.Triple{{S: x, P: name, O: a.Variable("name")}}),
		category.NewGraph(a, []category.Triple{{S: x, P: name, O: a.Blank("n")}}))

	copies, _ := rule.Times(2)
	fmt.Println(copies.R)
	// Output: { ?x1 <name> _:n1 . ?x2 <name> _:n2 }
}
