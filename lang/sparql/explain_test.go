package sparql

import (
	"fmt"
	"strings"
	"testing"

	"github.com/poimkit/poimkit/lang"
)

func TestAlgebra(t *testing.T) {
	for _, c := range []struct{ name, query, want string }{
		{"Example 6.14", `ASK { ?person :birthdate ?bd . OPTIONAL {
			{ ?person :spouse ?s } UNION { ?person :civilPartner ?s } { ?s :birthdate ?bd2 . } FILTER (year(?bd)=year(?bd2)) } }`,
			`LeftJoin(BGP(?person :birthdate ?bd),
			Join(Union(BGP(?person :spouse ?s), BGP(?person :civilPartner ?s)), BGP(?s :birthdate ?bd2)), YEAR(?bd) = YEAR(?bd2))`},
		{"a filter one group down", `ASK { OPTIONAL { { FILTER(?x) } } }`, `LeftJoin(Z, Filter(?x, Z), true)`},
		{"a filter does not end a BGP", `ASK { ?s a ?o FILTER(?s) ?o :p 1 FILTER(?o) }`, `Filter(?s && ?o, BGP(?s a ?o . ?o :p 1))`},
		{"paths", `ASK { ?s ^:p/(:q|!a)* ?o }`, `Join(BGP(_:via1 :p ?s), Path(_:via1 (:q|!(a))* ?o))`},
		{"the rest", `SELECT DISTINCT ?s (COUNT(*) AS ?n) { GRAPH ?g { VALUES ?s { 1 UNDEF } MINUS {} } } GROUP BY ?s HAVING (COUNT(*) > 1) ORDER BY DESC(?n) OFFSET 2`,
			`Slice(Distinct(Project(OrderBy(Extend(Filter(?agg1 > 1,
			Group(Graph(?g, Minus(Values((?s), (1), (UNDEF)), Z)), {?s}, ?agg1 = COUNT(*))), ?n, ?agg1), DESC(?n)), {?s, ?n})), 2, all)`},
	} {
		squeeze := func(text string) string { return strings.Join(strings.Fields(text), "") }
		if got := parse(t, load(t, ""), c.query).Algebra(); squeeze(got) != squeeze(c.want) {
			t.Errorf("%s:\n%s", c.name, got)
		}
	}
}

func TestOperatorsCountTheRowsOfTheDefinitions(t *testing.T) {
	d := load(t, chain)
	q := parse(t, d, `SELECT ?s ?o { ?s :n ?n OPTIONAL { GRAPH ?g { ?s :p ?o } } FILTER(?n < 3) } ORDER BY ?n LIMIT 1`)
	var summary func(o *lang.Operator) string
	summary = func(o *lang.Operator) string {
		text := fmt.Sprint(o.Name, " ", o.Rows.Count)
		for _, operand := range o.Operands {
			text += ", " + summary(operand)
		}
		return text
	}
	root := must(q.Operators(t.Context(), d, 1, 0))
	if got, want := summary(root), "Slice 1, Project 2, OrderBy 2, Filter 2, LeftJoin 4, BGP 3, Graph 2, BGP 2"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if got := fmt.Sprintf("%q %q", root.Operands[0].Rows.Columns, root.Operands[0].Rows.Sample); got != `["?s" "?o"] [[":b" ""]]` {
		t.Error(got)
	}
	if must(q.Operators(t.Context(), nil, 1, 0)).Rows != nil {
		t.Error("rows without data")
	}
}
