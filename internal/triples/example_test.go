package triples_test

import (
	"fmt"

	"github.com/poimkit/poimkit/category"
	"github.com/poimkit/poimkit/internal/scan"
	"github.com/poimkit/poimkit/internal/triples"
)

func Example() {
	a := category.NewAttributes()
	p := triples.New(a, `PREFIX ex: <http://example.org/>
		{ ?x a ex:Author ; publishes [ rank 1.5, "één"@nl ] . ?n }`, scan.Options{Query: true, Papers: true})
	p.Emit = func(t category.Triple) { fmt.Println(p.Prefixes.Abbreviator(a).Triple(t)) }
	p.Node = func(x category.Term) { fmt.Println(a.Format(x)) }
	fmt.Println(p.Run(func() {
		p.Prologue()
		p.Braced()
	}))
	// Output:
	// ?x a ex:Author
	// _:b1 rank 1.5
	// _:b1 rank "één"@nl
	// ?x publishes _:b1
	// ?n
	// <nil>
}

func ExampleParseMap() {
	a := category.NewAttributes()
	prefixes := map[string]string{"ex": "http://example.org/"}
	images, err := triples.ParseMap(a, "--given", "?x=ex:a, _:b=Bob", prefixes)
	fmt.Println(a.Format(images[a.Variable("x")]), a.Format(images[a.Blank("b")]), err)

	_, err = triples.ParseMap(a, "--given", "?x=1 ?x=2", prefixes)
	fmt.Println(err)
	// Output:
	// <http://example.org/a> <urn:poim:Bob> <nil>
	// --given:1:6: found a second image for the variable ?x, expected one
	//   ?x=1 ?x=2
	//        ^
}
