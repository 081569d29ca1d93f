package sparql_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/poimkit/poimkit/category"
	"github.com/poimkit/poimkit/construct"
	"github.com/poimkit/poimkit/lang/rdf"
	"github.com/poimkit/poimkit/lang/sparql"
)

func Example() {
	ctx, a := context.Background(), category.NewAttributes()
	data, err := rdf.Read(ctx, a, strings.NewReader(`@prefix : <http://example.org/> .
		:ann :knows :bo, :cy . :bo :knows :cy .`), rdf.Options{})
	if err != nil {
		log.Fatal(err)
	}
	q, err := sparql.Parse(a, []byte(`SELECT ?who (COUNT(*) AS ?n) { ?who :knows+ ?other }
		GROUP BY ?who ORDER BY DESC(?n)`), sparql.Options{Fallback: data.Prefixes})
	if err != nil {
		log.Fatal(err)
	}
	result, err := q.Run(ctx, data, sparql.RunOptions{Calculus: construct.High})
	if err != nil {
		log.Fatal(err)
	}
	terms := q.Prefixes().Abbreviator(a)
	for i := range result.Table.Len() {
		fmt.Println(terms.Term(result.Table.Row(i)[0]), terms.Term(result.Table.Row(i)[1]))
	}
	// Output:
	// :ann 2
	// :bo 1
}

// Two equal solutions are two matches, so each gets a blank of its own.
func ExampleQuery_Problem() {
	ctx := context.Background()
	q, err := sparql.Parse(category.NewAttributes(), []byte(`CONSTRUCT { _:s <urn:p> "x" } WHERE { {} UNION {} }`), sparql.Options{})
	if err != nil {
		log.Fatal(err)
	}
	problem, err := q.Problem(ctx, &rdf.Dataset{}, 0)
	if err != nil {
		log.Fatal(err)
	}
	c, err := construct.Compare(ctx, problem)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(q.Algebra(), c.Agree(), c.Low.H.Len())
	// Output: Union(Z, Z) true 2
}
