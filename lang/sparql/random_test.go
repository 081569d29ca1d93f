package sparql

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

// A generator writes random datasets and queries over so few terms that most
// patterns match. Its literals are small integers, which all engines order alike.
type generator struct {
	*rand.Rand
	names    int
	avoids   []fault
	inExists int
}

const randomPrologue = "PREFIX : <http://e/>\n"

func newGenerator(seed int) *generator {
	return &generator{Rand: rand.New(rand.NewPCG(uint64(seed), 2013))}
}

func (g *generator) pick(choices string) string {
	all := strings.Fields(choices)
	return all[g.IntN(len(all))]
}

// unless writes something else in place of what a fault needs, if it is to be
// avoided. The rest of the query stays as it was.
func (g *generator) unless(f fault, text, instead string) string {
	if slices.Contains(g.avoids, f) {
		return instead
	}
	return text
}

func (g *generator) oneIn(n int) bool { return g.IntN(n) == 0 }

func (g *generator) some(least, most int, separator string, item func() string) string {
	items := make([]string, least+g.IntN(most-least+1))
	for i := range items {
		items[i] = item()
	}
	return strings.Join(items, separator)
}

func (g *generator) dataset() string {
	triple := func() string {
		return g.pick(":a :a :b :b :c _:n :g") + " " + g.pick(":p :p :q :r") + " " + g.pick(":a :b :b :c _:n :g 1 2 3") + " ."
	}
	return randomPrologue + g.some(6, 14, " ", triple) + "\n:g { " + g.some(1, 6, " ", triple) + " }\n:h { " + g.some(1, 6, " ", triple) + " }\n"
}

func (g *generator) variable() string { return g.pick("?w ?x ?x ?y ?y ?z") }
func (g *generator) constant() string { return g.pick(":a :b :c :g :none 1 2") }

func (g *generator) node() string {
	switch g.IntN(12) {
	case 0:
		return g.constant()
	case 1:
		return "[]"
	}
	return g.variable()
}

func (g *generator) path(depth int) string {
	if depth == 0 {
		return g.pick(":p :p :q :r")
	}
	switch part := func() string { return g.path(g.IntN(depth)) }; g.IntN(8) {
	case 0:
		return "(^" + part() + ")"
	case 1, 2:
		return "(" + part() + "/" + part() + ")"
	case 3:
		return "(" + part() + g.unless(alternatives, "|", "/") + part() + ")"
	case 4:
		return g.unless(negatedSets, "!("+g.some(1, 2, "|", func() string { return g.pick(":p :q ^:p ^:r") })+")", ":p")
	default:
		return "(" + part() + g.unless(zeroLength, g.pick("* + + ?"), "+") + ")"
	}
}

func (g *generator) triple() string {
	verb := g.path(0)
	switch g.IntN(10) {
	case 0:
		verb = g.variable()
	case 1:
		verb = g.path(2)
	}
	return g.node() + " " + verb + " " + g.node() + " ."
}

func (g *generator) value() string {
	switch g.IntN(6) {
	case 0:
		return g.constant()
	case 1:
		return "(" + g.variable() + " + 1)"
	case 2:
		return "COALESCE(" + g.variable() + ", " + g.constant() + ")"
	}
	return g.variable()
}

func (g *generator) condition(depth int) string {
	switch g.IntN(10) {
	case 0, 1:
		return g.pick("BOUND !BOUND") + "(" + g.variable() + ")"
	case 2:
		return g.pick("isIRI isLiteral !isBlank") + "(" + g.variable() + ")"
	case 3:
		return "(" + g.condition(depth) + " " + g.pick("&& && ||") + " " + g.condition(0) + ")"
	case 4, 5, 6:
		if depth > 0 {
			g.inExists++
			defer func() { g.inExists-- }()
			return strings.ReplaceAll(g.pick("EXISTS NOT_EXISTS"), "_", " ") + " " + g.group(depth-1)
		}
	case 7:
		return g.variable() + " " + g.pick("< >=") + " 2"
	}
	return g.variable() + " " + g.pick("= != !=") + " " + g.value()
}

func (g *generator) values() string {
	cell := func() string { return g.pick("UNDEF :a :b :c :g :none 1 2") }
	if g.oneIn(2) {
		return "VALUES " + g.variable() + " { " + g.some(0, 4, " ", cell) + " }"
	}
	return "VALUES (?x " + g.pick("?y ?z") + ") { " + g.some(1, 4, " ", func() string { return "(" + cell() + " " + cell() + ")" }) + " }"
}

func (g *generator) group(depth int) string {
	return "{ " + g.some(1, 1+min(depth+1, 3), " ", func() string { return g.element(depth) }) + " }"
}

func (g *generator) element(depth int) string {
	kinds := 20
	if depth == 0 {
		kinds = 11
	}
	switch g.IntN(kinds) {
	case 0, 1:
		return "FILTER(" + g.condition(depth) + ")"
	case 2:
		value, variable := g.unless(outerVariables, g.value(), "1"), g.pick("?w ?z ?v")
		if g.inExists > 0 {
			variable = g.unless(bindInExists, variable, variable+"2")
		}
		return "BIND(" + value + " AS " + variable + ")"
	case 3:
		return g.values()
	case 11, 12, 13:
		return "OPTIONAL " + g.group(depth-1)
	case 14:
		if g.inExists > 0 {
			return g.unless(minusInExists, "MINUS ", "FILTER NOT EXISTS ") + g.group(depth-1)
		}
		return "MINUS " + g.group(depth-1)
	case 15, 16:
		return g.some(2, 3, " UNION ", func() string { return g.group(depth - 1) })
	case 17:
		return g.group(depth - 1)
	case 18:
		return "GRAPH " + g.pick("?w ?u ?u :g :h :none") + g.unless(graphs, " ", " { ?a :p ?b } ") + g.group(depth-1)
	case 19:
		return g.unless(subqueries, "{ ", "{ SELECT * { ") + g.query(depth-1) + g.unless(subqueries, " }", " } LIMIT 100000 }")
	}
	return g.triple()
}

// query orders by all its columns before it slices, so that it has one answer.
func (g *generator) query(depth int) string {
	columns := strings.ReplaceAll(g.pick("?x ?x,?y ?y,?z ?w,?x,?y,?z ?u,?v,?w,?x,?y,?z"), ",", " ")
	head, tail := columns, ""
	switch g.IntN(6) {
	case 0:
		g.names++
		keys, result := g.pick("?x ?y _"), g.pick(fmt.Sprintf("?z ?n%d", g.names))
		aggregate := []string{
			"COUNT(*)", g.unless(distinctRows, "COUNT(DISTINCT *)", "COUNT(*)"), "COUNT(?y)", "COUNT(DISTINCT ?y)",
			"SUM(?y)", g.unless(maximum, "MAX(?y)", "MAX(COALESCE(?y, 0))"), "MIN(?x)",
		}[g.IntN(7)]
		if keys == "_" {
			keys, tail = "", g.unless(emptyGroup, "", " GROUP BY ?none")
		} else if tail = " GROUP BY " + keys; g.oneIn(3) {
			tail += " HAVING(COUNT(*) > 1)"
		}
		head, columns = keys+" ("+aggregate+" AS "+result+")", keys+" "+result
	case 1:
		return "SELECT " + g.pick("* * DISTINCT*") + " " + g.group(depth)
	}
	if g.oneIn(4) {
		head = "DISTINCT " + head
	}
	if g.oneIn(4) {
		tail += " ORDER BY"
		for _, x := range strings.Fields(columns) {
			tail += " " + g.pick("ASC DESC") + "(" + x + ")"
		}
		tail += strings.ReplaceAll(g.pick("_ _LIMIT_1 _LIMIT_3 _OFFSET_1 _LIMIT_2_OFFSET_1"), "_", " ")
	}
	if g.oneIn(20) && head == columns {
		tail += " " + g.values()
	}
	return "SELECT " + head + " " + g.group(depth) + tail
}
