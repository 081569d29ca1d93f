package gral

import (
	"context"
	"errors"

	"github.com/poimkit/poimkit/category"
	"github.com/poimkit/poimkit/lang"
	"github.com/poimkit/poimkit/selectenc"
)

// A Form is the shape of a query, which decides what is made of its matches.
type Form uint8

// The three forms of Definition 12, and two that need no further BUILD.
const (
	ConstructForm Form = iota // CONSTRUCT R WHERE P
	SelectForm                // SELECT S WHERE P
	ConselectForm             // CONSELECT S, R WHERE P
	GraphForm                 // GRAPH(P1 UNION P2), of Definition 3.10
	PatternForm               // a pattern without a template, which gives its assignment table
)

// HasGraph reports whether queries of this form give a graph.
func (f Form) HasGraph() bool { return f != SelectForm && f != PatternForm }

// HasTable reports whether queries of this form give a table.
func (f Form) HasTable() bool { return f != ConstructForm && f != GraphForm }

// A Query is a query of GrAL, which [Parse] makes. It must not be changed.
type Query struct {
	Form Form
	// Pattern is the pattern whose value gives the result. For the forms of
	// Definition 12 it is P BUILD R, P BUILD Gr(S) or P BUILD (Gr(S) ∪ R).
	Pattern *Pattern

	Template   *category.Graph // R, if the result has a graph
	Columns    []category.Term // S, if the result has a table
	Relational *category.Graph // Gr(S), for SELECT and CONSELECT

	// Prefixes are those that the query declares, and those that it may borrow.
	Prefixes lang.Prefixes

	written map[*category.Graph][]category.Triple // an isolated node is a triple with S alone
}

// A Result is the answer to a query.
type Result struct {
	Graph *category.Graph  // nil unless the form has a graph
	Table *selectenc.Table // nil unless the form has a table
	// Matches is the value of the query's pattern. Its target is the data with
	// all that was built on the way.
	Matches *category.Matches
}

// Evaluate is the direct evaluation of q over g, by Definition 3.5. The graph
// must be on the attributes that q was parsed with, to which it adds terms. If
// limit is not 0, a larger set of matches gives a [*category.LimitError].
func (q *Query) Evaluate(ctx context.Context, g *category.Graph, limit int) (Result, error) {
	m, err := Algebra{Limit: limit}.Value(ctx, q.Pattern, g)
	if err != nil {
		return Result{}, err
	}
	return q.Result(m)
}

// Result makes the answer out of the value of q.Pattern (Definitions 3.11 and
// 13 to 15): the image of R, and the columns S of the assignment table.
func (q *Query) Result(m *category.Matches) (r Result, err error) {
	if !m.Source().Equal(q.Pattern.Scope) {
		return r, errors.New("the matches do not start from the scope graph of the query")
	}
	r.Matches = m
	if q.Form.HasTable() {
		r.Table = table(m, q.Columns, m.Len())
	}
	if q.Form.HasGraph() {
		r.Graph, err = Image(m, q.Template)
	}
	return r, err
}

// Table returns the assignment table Tab(m) of Definition 2.5, for a value of p.
// It panics if m does not start from the scope graph of p.
func (p *Pattern) Table(m *category.Matches) *selectenc.Table { return table(m, p.Variables, m.Len()) }

// table returns some columns of the first n matches.
func table(m *category.Matches, columns []category.Term, n int) *selectenc.Table {
	t := selectenc.NewTable(m.Source().Attributes(), columns)
	at, row := positions(columns, m.Labels()), make([]category.Term, len(columns))
	for i := range n {
		t.Append(pick(row, m.Row(i), at))
	}
	return t
}
