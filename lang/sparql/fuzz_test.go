package sparql

import (
	"context"
	"errors"
	"testing"
	"time"

	"github.com/poimkit/poimkit/category"
	"github.com/poimkit/poimkit/lang"
)

// FuzzParse also explains and runs what it has parsed, and reads back what it
// would send to a server.
func FuzzParse(f *testing.F) {
	for seed := range 40 {
		f.Add(newGenerator(seed).query(seed%3), false)
	}
	for _, text := range []string{
		`BASE <http://e/> PREFIX x: <x#> CONSTRUCT { [] x:p (1 ?o "a"@en) } FROM :g FROM NAMED <h> { ?s a ?o ; :p [ :q _:b ], -1.5e3 } LIMIT 2`,
		`CONSTRUCT WHERE { ?s ?p '''x\u0041'''^^xsd:string } ORDER BY DESC(STR(?s)) OFFSET 1`,
		`DESCRIBE :a ?x { ?x !(a|^:p)/:q* $y FILTER(?y NOT IN (1, xsd:integer("2")) && REGEX(STR(?x), "^h", "i")) }`,
		`ASK { BIND(IF(true, IRI("a"), BNODE()) AS ?x) } VALUES (?y) { (UNDEF) }`,
		`SELECT REDUCED (GROUP_CONCAT(DISTINCT ?o; SEPARATOR="|") AS ?all) { ?s ?p ?o } GROUP BY (STR(?s) AS ?k) LANG(?o) HAVING (AVG(?o) -1 > 2*3)`,
		`CONSTRUCT { ?x likes _:c . ?n } WHERE { ?x _:p Bob . ?n OPTIONAL { ?x knows+ 1 } }`,
	} {
		f.Add(text, false)
		f.Add(text, true)
	}
	d := load(f, newGenerator(0).dataset())
	f.Fuzz(func(t *testing.T, text string, generalized bool) {
		o := Options{Base: "http://e/", Fallback: testPrefixes(), Generalized: generalized}
		q, err := Parse(d.Default.Attributes().Fork(), []byte(text), o)
		if err != nil {
			if e, ok := errors.AsType[*lang.Error](err); !ok || e.Line == 0 {
				t.Fatalf("an error without a place: %v", err)
			}
			return
		}
		if err := checkPrinting(q); err != nil && !generalized || q.Algebra() == "" {
			t.Fatal(err)
		}
		ctx, cancel := context.WithTimeout(t.Context(), 100*time.Millisecond)
		defer cancel()
		_, err = q.Run(ctx, d, RunOptions{Limit: 1000})
		_, placed := errors.AsType[*lang.Error](err)
		_, limited := errors.AsType[*category.LimitError](err)
		if err != nil && !placed && !limited && ctx.Err() == nil {
			t.Fatal(err)
		}
	})
}
