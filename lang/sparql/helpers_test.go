package sparql

import (
	"slices"
	"strings"
	"testing"

	"github.com/poimkit/poimkit/category"
	"github.com/poimkit/poimkit/construct"
	"github.com/poimkit/poimkit/lang"
	"github.com/poimkit/poimkit/lang/rdf"
	"github.com/poimkit/poimkit/selectenc"
)

func calculi() []construct.Calculus {
	return []construct.Calculus{construct.Low, construct.High, construct.Direct}
}

func testPrefixes() lang.Prefixes {
	return lang.Prefixes{"": "http://e/", "xsd": "http://www.w3.org/2001/XMLSchema#"}
}

// load reads TriG in which the empty prefix needs no declaration.
func load(t testing.TB, trig string) *rdf.Dataset {
	t.Helper()
	d, err := rdf.Read(t.Context(), category.NewAttributes(), strings.NewReader(trig), rdf.Options{Format: rdf.TriG, Prefixes: testPrefixes()})
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func parse(t testing.TB, d *rdf.Dataset, text string) *Query {
	t.Helper()
	q, err := Parse(d.Default.Attributes().Fork(), []byte(text), Options{Fallback: testPrefixes()})
	if err != nil {
		t.Fatal(err)
	}
	return q
}

func run(t testing.TB, d *rdf.Dataset, text string, c construct.Calculus) Result {
	t.Helper()
	r, err := parse(t, d, text).Run(t.Context(), d, RunOptions{Calculus: c})
	if err != nil {
		t.Fatal(text, "\n", err)
	}
	return r
}

// lines spells the given columns of each row, with "-" for an unbound cell and
// "_" for any blank.
func lines(table *selectenc.Table, columns []category.Term) (rows []string) {
	terms := testPrefixes().Abbreviator(table.Attributes())
	for i := range table.Len() {
		var cells []string
		for _, x := range columns {
			cell := "-"
			if j := slices.Index(table.Columns(), x); j >= 0 && table.Row(i)[j] != category.None {
				if cell = "_"; table.Row(i)[j].Kind() != category.Blank {
					cell = terms.Term(table.Row(i)[j])
				}
			}
			cells = append(cells, cell)
		}
		rows = append(rows, strings.Join(cells, " "))
	}
	return rows
}

func sorted(rows []string) []string { return slices.Sorted(slices.Values(rows)) }
