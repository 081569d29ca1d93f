package lang_test

import (
	"fmt"

	"github.com/poimkit/poimkit/category"
	"github.com/poimkit/poimkit/lang"
)

func ExampleErrorAt() {
	err := lang.ErrorAt("data.ttl", "# people\nex:a ex:name Al .\n", 22, `found "Al", expected an object`)
	err.Mend = "Put the name between quotes."
	fmt.Println(err)
	// Output:
	// data.ttl:2:14: found "Al", expected an object
	//   ex:a ex:name Al .
	//                ^
	// Put the name between quotes.
}

func ExampleAbbreviator() {
	a := category.NewAttributes()
	spell := lang.Prefixes{"ex": "http://example.org/", "unused": "http://example.com/"}.Abbreviator(a)
	for _, t := range []category.Term{
		a.IRI("http://example.org/al"),
		a.IRI("http://example.org/a/b"),
		a.IRI(lang.BareNamespace + "Alice"),
		a.Literal("42", "http://www.w3.org/2001/XMLSchema#integer"),
		a.Literal("3 m", "http://example.org/length"),
	} {
		fmt.Println(spell.Term(t))
	}
	fmt.Println(spell.Used())
	// Output:
	// ex:al
	// <http://example.org/a/b>
	// Alice
	// 42
	// "3 m"^^ex:length
	// map[ex:http://example.org/]
}

func ExampleMergePrefixes() {
	fmt.Println(lang.MergePrefixes(
		lang.Prefixes{"ex": "http://example.org/", "": "http://example.org/one#"},
		lang.Prefixes{"ex": "http://example.org/", "": "http://example.org/two#"},
	))
	// Output: map[ex:http://example.org/]
}
