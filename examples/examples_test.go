package examples_test

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/poimkit/poimkit/category"
	"github.com/poimkit/poimkit/construct"
	"github.com/poimkit/poimkit/examples"
	"github.com/poimkit/poimkit/lang"
	"github.com/poimkit/poimkit/lang/gral"
	"github.com/poimkit/poimkit/lang/narrowing"
	"github.com/poimkit/poimkit/lang/rdf"
	"github.com/poimkit/poimkit/lang/results"
	"github.com/poimkit/poimkit/lang/sparql"
	"github.com/poimkit/poimkit/poim"
	"github.com/poimkit/poimkit/selectenc"
)

// A bench holds one example, read.
type bench struct {
	*testing.T
	examples.Example
	a    *category.Attributes
	data *rdf.Dataset
}

func open(t *testing.T, name string) *bench {
	t.Helper()
	e, err := examples.Get(name)
	b := &bench{T: t, Example: e, a: category.NewAttributes()}
	b.must(err)
	b.data = b.read(e.Data)
	return b
}

func (b *bench) must(err error) {
	b.Helper()
	if err != nil {
		b.Fatal(err)
	}
}

func (b *bench) read(f examples.File) *rdf.Dataset {
	b.Helper()
	d, err := rdf.Read(b.Context(), b.a, strings.NewReader(f.Text), rdf.Options{Name: f.Name})
	b.must(err)
	return d
}

func (b *bench) other(name string) *category.Graph {
	b.Helper()
	i := slices.IndexFunc(b.Others, func(f examples.File) bool { return f.Name == name+".graph" })
	if i < 0 {
		b.Fatalf("the example has no graph %s", name)
	}
	return b.read(b.Others[i]).Default
}

func (b *bench) sparql() *sparql.Query {
	b.Helper()
	q, err := sparql.Parse(b.a, []byte(b.Query.Text), sparql.Options{Generalized: b.Generalized})
	b.must(err)
	return q
}

func (b *bench) isomorphic(what string, got, want *category.Graph, c category.Fixed) {
	b.Helper()
	if _, err := category.Isomorphism(b.Context(), got, want, c); err != nil {
		b.Errorf("%s is %v, and the paper has %v: %v", what, got, want, err)
	}
}

// check compares a result with the expected one. Tables are compared as
// relational graphs, so that blanks may be renamed and rows reordered.
func (b *bench) check(calculus string, g *category.Graph, table *selectenc.Table) {
	b.Helper()
	if (g != nil) != (b.Graph.Name != "") || (table != nil) != (b.Table.Name != "") {
		b.Fatal("the expected result has another form than the query")
	}
	if g != nil {
		b.isomorphic("the graph by "+calculus, g, b.read(b.Graph).Default, category.FixIV())
	}
	if table == nil {
		return
	}
	r, err := results.NewReader(strings.NewReader(b.Table.Text), b.a, results.TSV, results.ReadOptions{})
	b.must(err)
	want, err := r.Solutions().Table(b.Context())
	b.must(err)
	if !slices.Equal(table.Columns(), want.Columns()) {
		b.Fatalf("by %s the columns are not those of\n%s", calculus, b.Table.Text)
	}
	e := selectenc.NewEncoding(b.a, want.Columns())
	var graphs [2]*category.Graph
	for i, t := range []*selectenc.Table{table, want} {
		graphs[i], err = e.Encode(t)
		b.must(err)
	}
	b.isomorphic("the table by "+calculus, graphs[0], graphs[1], category.FixIV())
}

func TestResults(t *testing.T) {
	for _, e := range examples.All() {
		t.Run(e.Name, func(t *testing.T) {
			b := open(t, e.Name)
			if e.Title == "" || e.Source == "" || e.Figure == "" || e.Query.Name == "" && e.Others == nil {
				t.Error("the example is incomplete")
			}
			switch e.Query.Name {
			case "query.rq":
				for _, c := range []construct.Calculus{construct.High, construct.Low, construct.Direct} {
					r, err := b.sparql().Run(t.Context(), b.data, sparql.RunOptions{Calculus: c})
					b.must(err)
					b.check(c.String(), r.Graph, r.Table)
				}
			case "query.gral":
				q, err := gral.Parse(b.a, []byte(e.Query.Text), gral.Options{})
				b.must(err)
				r, err := q.Evaluate(t.Context(), b.data.Default, 0)
				b.must(err)
				b.check("direct", r.Graph, r.Table)
				r, err = narrowing.Evaluate(t.Context(), q, b.data.Default, 0)
				b.must(err)
				b.check("narrowing", r.Graph, r.Table)
			}
		})
	}
}

func TestIsomorphismClasses(t *testing.T) {
	b := open(t, "foundations-1")
	for _, c := range []struct {
		name    string
		fixed   category.Fixed
		classes string // of the numbers of the graphs
	}{
		{"I", category.FixI(), "12"},
		{"IB", category.FixIB(), "1 2"},
		{"IBV", category.FixIBV(), "3 4 5 6 7 8"},
		{"IV", category.FixIV(), "3 4 5 6 78"},
		{"I", category.FixI(), "34 5678"},
		// The paper does not print these.
		{"IB", category.FixIB(), "3 4 5 6 7 8"},
		{"nothing", category.FixNone(), "34 5678"},
	} {
		class := map[rune]int{}
		for i, numbers := range strings.Fields(c.classes) {
			for _, n := range numbers {
				class[n] = i
			}
		}
		for m := range class {
			for n := range class {
				_, err := category.Isomorphism(t.Context(), b.other("G"+string(m)), b.other("G"+string(n)), c.fixed)
				if (err == nil) != (class[m] == class[n]) {
					t.Errorf("fixing %s, G%c and G%c: got %v, and the classes are %s", c.name, m, n, err, c.classes)
				}
			}
		}
	}
}

// TestOtherGraphs checks the graphs that the papers print on the way to a result.
func TestOtherGraphs(t *testing.T) {
	for _, e := range examples.All() {
		if e.Query.Name != "query.rq" || e.Others == nil {
			continue
		}
		t.Run(e.Name, func(t *testing.T) {
			b := open(t, e.Name)
			q := b.sparql()
			rule, err := q.Rule()
			b.must(err)
			p, err := q.Problem(t.Context(), b.data, 0)
			b.must(err)
			high, err := construct.HighLevel(t.Context(), p)
			b.must(err)
			low, err := construct.LowLevel(t.Context(), p)
			b.must(err)

			built := map[string]*category.Graph{
				"K": rule.K, "R": rule.R, "kL": high.Step.L, "kK": high.Step.K, "kR": high.Step.R, "D": high.Step.D, "H": high.Step.H,
			}
			// The papers number the matches in an order of their own.
			steps := low.Steps
			for i := 1; slices.ContainsFunc(e.Others, func(f examples.File) bool { return f.Name == fmt.Sprintf("H%d.graph", i) }); i++ {
				n := fmt.Sprint(i)
				j := slices.IndexFunc(steps, func(s poim.Step) bool {
					_, err := category.Isomorphism(t.Context(), s.H, b.other("H"+n), low.Fixed)
					return err == nil
				})
				if j < 0 {
					t.Fatalf("no further step gives H%s", n)
				}
				built["G"+n], built["D"+n], built["H"+n] = steps[j].G, steps[j].D, steps[j].H
				steps = slices.Delete(steps, j, j+1)
			}
			for _, f := range e.Others {
				name := strings.TrimSuffix(f.Name, ".graph")
				fixed := category.FixIV()
				if name[0] == 'k' {
					fixed = category.FixI() // copies are renamed apart
				}
				b.isomorphic(name, b.withBareColumns(q, built[name]), b.other(name), fixed)
			}
		})
	}
}

// withBareColumns renames the predicates of Gr(S) as the paper writes them.
func (b *bench) withBareColumns(q *sparql.Query, g *category.Graph) *category.Graph {
	if q.Encoding() == nil {
		return g
	}
	bare := map[category.Term]category.Term{}
	for t := range q.Encoding().Graph().Triples() {
		bare[t.P] = b.a.IRI(lang.BareNamespace + b.a.Text(t.O))
	}
	return g.Rename(func(x category.Term) category.Term { return cmp.Or(bare[x], x) })
}
