package endpoint_test

import (
	"context"
	"fmt"
	"log"
	"net/http"
	"net/http/httptest"

	"github.com/poimkit/poimkit/category"
	"github.com/poimkit/poimkit/construct"
	"github.com/poimkit/poimkit/lang/endpoint"
	"github.com/poimkit/poimkit/lang/sparql"
)

func Example() {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		fmt.Println(r.FormValue("query"))
		w.Header().Set("Content-Type", "text/tab-separated-values")
		fmt.Fprint(w, "?film\t?b_2\n<urn:Arrival>\t<urn:Adams>\n<urn:Arrival>\t<urn:Renner>\n")
	}))
	defer server.Close()

	const text = "CONSTRUCT { ?film <urn:role> _:r } WHERE { ?film <urn:actor> [] }"
	q, err := sparql.Parse(category.NewAttributes(), []byte(text), sparql.Options{})
	if err != nil {
		log.Fatal(err)
	}
	client, err := endpoint.New(server.URL, endpoint.Options{Retries: endpoint.DefaultRetries})
	if err != nil {
		log.Fatal(err)
	}
	p, err := client.Problem(q)
	if err != nil {
		log.Fatal(err)
	}
	result, err := construct.High.Run(context.Background(), p)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.H)
	// Output:
	// SELECT ?film ?b_2 WHERE { ?film <urn:actor> ?b_2 . }
	// { <urn:Arrival> <urn:role> _:r1 . <urn:Arrival> <urn:role> _:r2 }
}
