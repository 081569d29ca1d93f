package poimkit_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/poimkit/poimkit/category"
	"github.com/poimkit/poimkit/construct"
	"github.com/poimkit/poimkit/lang/rdf"
	"github.com/poimkit/poimkit/lang/sparql"
)

// From Turtle and SPARQL to a problem, and through the low-level calculus back to Turtle.
func Example() {
	check := func(err error) {
		if err != nil {
			log.Fatal(err)
		}
	}
	ctx, a := context.Background(), category.NewAttributes()
	data, err := rdf.Read(ctx, a, strings.NewReader(`@prefix : <http://example.org/> . :a :name "Alice" . :b :name "Bob" .`), rdf.Options{})
	check(err)
	query, err := sparql.Parse(a, []byte(`CONSTRUCT { _:c :card ?name } WHERE { ?x :name ?name }`), sparql.Options{Fallback: data.Prefixes})
	check(err)
	problem, err := query.Problem(ctx, data, 0)
	check(err)
	result, err := construct.Low.Run(ctx, problem)
	check(err)

	fmt.Println("#", result.Pushouts, "pushouts")
	check(rdf.WriteGraph(ctx, os.Stdout, result.H, rdf.Turtle, data.Prefixes))
	// Output:
	// # 2 pushouts
	// @prefix : <http://example.org/> .
	//
	// _:c1 :card "Alice" .
	// _:c2 :card "Bob" .
}
