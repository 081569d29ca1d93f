package main

import "log"

func Example() {
	poim := newRoot()
	poim.SetArgs([]string{"query", "--example", "lecture-p3", "--cardinality"})
	if err := poim.Execute(); err != nil {
		log.Fatal(err)
	}
	// Output:
	// ?film      | cardinality
	// -----------+------------
	// eg:Arrival | 2
	// eg:Gravity | 1
}
