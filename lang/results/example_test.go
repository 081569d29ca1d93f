package results_test

import (
	"context"
	"log"
	"os"
	"strings"

	"github.com/poimkit/poimkit/category"
	"github.com/poimkit/poimkit/lang"
	"github.com/poimkit/poimkit/lang/results"
)

func Example() {
	const tsv = "?film\n<http://example.org/Arrival>\n<http://example.org/Gravity>\n<http://example.org/Arrival>\n"
	r, err := results.NewReader(strings.NewReader(tsv), category.NewAttributes(), results.TSV, results.ReadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	o := results.Options{Prefixes: lang.Prefixes{"eg": "http://example.org/"}, Cardinality: true}
	if _, err := results.Write(context.Background(), os.Stdout, r.Solutions(), results.Table, o); err != nil {
		log.Fatal(err)
	}
	// Output:
	// ?film      | cardinality
	// -----------+------------
	// eg:Arrival | 2
	// eg:Gravity | 1
}
