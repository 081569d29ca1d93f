package examples_test

import (
	"fmt"
	"log"

	"github.com/poimkit/poimkit/examples"
)

func Example() {
	e, err := examples.Get("foundations-7")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(e.Title)
	fmt.Print(e.Query.Text)
	// Output:
	// A new blank for each match
	// PREFIX foaf: <http://xmlns.com/foaf/0.1/>
	// PREFIX vcard: <http://www.w3.org/2001/vcard-rdf/3.0#>
	//
	// CONSTRUCT { _:c vcard:FN ?name }
	// WHERE { ?x foaf:name ?name }
}
