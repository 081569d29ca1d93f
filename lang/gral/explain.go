package gral

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/poimkit/poimkit/category"
	"github.com/poimkit/poimkit/construct"
	"github.com/poimkit/poimkit/lang"
	"github.com/poimkit/poimkit/poim"
)

// Listing spells the triples and the isolated nodes of g with the prefixes of
// q, and in the order of its text if g is one of its graphs.
func (q *Query) Listing(g *category.Graph) []string {
	short := q.Prefixes.Abbreviator(g.Attributes())
	var lines []string
	for _, t := range q.items(g) {
		if t.P == category.None {
			lines = append(lines, short.Term(t.S))
		} else {
			lines = append(lines, short.Triple(t))
		}
	}
	return lines
}

func (q *Query) items(g *category.Graph) []category.Triple {
	if items, ok := q.written[g]; ok {
		return items
	}
	items := slices.Collect(g.Triples())
	for _, x := range g.Isolated() {
		items = append(items, category.Triple{S: x})
	}
	return items
}

// Operators returns the tree of the operations that evaluate q. Unless g is nil
// it evaluates them, and gives each its number of matches and the first few.
func (q *Query) Operators(ctx context.Context, g *category.Graph, samples, limit int) (*lang.Operator, error) {
	short := q.Prefixes.Abbreviator(q.Pattern.Scope.Attributes())
	operators := map[*Pattern]*lang.Operator{}
	for _, p := range q.Pattern.Subpatterns() {
		o := &lang.Operator{Name: p.Op.String(), Arguments: q.arguments(p, short.Term)}
		for _, operand := range []*Pattern{p.P1, p.P2} {
			if operand != nil {
				o.Operands = append(o.Operands, operators[operand])
			}
		}
		operators[p] = o
	}
	if g != nil {
		_, err := Algebra{Limit: limit}.value(ctx, q.Pattern, g, func(p *Pattern, m *category.Matches) error {
			operators[p].Rows = sample(m, p.Variables, samples, short)
			return nil
		})
		if err != nil {
			return nil, err
		}
	}
	return operators[q.Pattern], nil
}

func (q *Query) arguments(p *Pattern, format func(category.Term) string) []string {
	switch p.Op {
	case Basic, Build:
		return q.Listing(p.Graph)
	case Bind:
		return []string{p.Expression.Format(format) + " AS " + format(p.Variable)}
	case Filter:
		return []string{p.Expression.Format(format)}
	}
	return nil
}

func sample(m *category.Matches, columns []category.Term, n int, short *lang.Abbreviator) *lang.Rows {
	rows, t := &lang.Rows{Count: m.Len(), Columns: short.Row(columns)}, table(m, columns, min(n, m.Len()))
	for i := range t.Len() {
		rows.Sample = append(rows.Sample, short.Row(t.Row(i)))
	}
	return rows
}

// Builds returns the number of BUILD patterns in q.Pattern.
func (q *Query) Builds() int { return len(q.builds()) }

func (q *Query) builds() []*Pattern {
	return slices.DeleteFunc(q.Pattern.Subpatterns(), func(p *Pattern) bool { return p.Op != Build })
}

// Build evaluates q over g up to its nth BUILD, counted from 1 in the order of
// evaluation, and returns the rule and the matches of that POIM step.
func (q *Query) Build(ctx context.Context, g *category.Graph, n, limit int) (*poim.Rule, construct.Problem, error) {
	builds := q.builds()
	if n < 1 || n > len(builds) {
		return nil, construct.Problem{}, fmt.Errorf("there is no BUILD number %d: the query has %d", n, len(builds))
	}
	build, reached := builds[n-1], errors.New("reached")
	var m *category.Matches
	_, err := Algebra{Limit: limit}.value(ctx, q.Pattern, g, func(p *Pattern, value *category.Matches) error {
		if m = value; p == build.P1 {
			return reached
		}
		return nil
	})
	if !errors.Is(err, reached) {
		return nil, construct.Problem{}, err
	}
	rule, _, err := buildRule(m.Source(), build.Graph)
	return rule, construct.Given(rule, m), err
}
