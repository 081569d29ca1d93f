package gral

import (
	"context"

	"github.com/poimkit/poimkit/category"
)

// An Op is the operator at the root of a pattern.
type Op uint8

// The operators of Definition 9. Build is the CONSTRUCT of Definition 3.4.
const (
	Empty Op = iota
	Basic
	Join
	Bind
	Filter
	Build
	Union
)

// String returns the name of the operation that evaluates op.
func (op Op) String() string {
	return [...]string{"Empty", "Match", "Join", "Bind", "Filter", "Build", "Union"}[op]
}

// A Pattern is a pattern of Definition 9, which [Parse] makes. It must not be changed.
type Pattern struct {
	Op         Op
	P1, P2     *Pattern        // the subpatterns; only Join and Union have P2
	Graph      *category.Graph // the L of Basic, or the R of Build
	Expression *Expression     // of Bind and Filter
	Variable   category.Term   // of Bind

	// Scope is the scope graph [P], the source of the pattern's matches.
	Scope *category.Graph
	// Variables are the in-scope variables 𝒱(P), as they first appear in the query's text.
	Variables []category.Term
}

// Template returns 𝒯(P) (Definition 3.4), or nil if p has no template.
func (p *Pattern) Template() *category.Graph {
	if p.Op == Build || p.Op == Union && p.P1.Template() != nil && p.P2.Template() != nil {
		return p.Scope
	}
	return nil
}

// Subpatterns returns all the patterns in p in the order of their evaluation, which ends with p.
func (p *Pattern) Subpatterns() []*Pattern { return p.appendTo(nil) }

func (p *Pattern) appendTo(all []*Pattern) []*Pattern {
	if p == nil {
		return all
	}
	return append(p.P2.appendTo(p.P1.appendTo(all)), p)
}

// Value returns [[P]]_G, the value of p over g (Definition 3.5).
func (a Algebra) Value(ctx context.Context, p *Pattern, g *category.Graph) (*category.Matches, error) {
	return a.value(ctx, p, g, func(*Pattern, *category.Matches) error { return nil })
}

// value shows the value of each subpattern to observe, which may stop it.
func (a Algebra) value(ctx context.Context, p *Pattern, g *category.Graph, observe func(*Pattern, *category.Matches) error) (m *category.Matches, err error) {
	var m1, m2 *category.Matches
	if p.P1 != nil {
		if m1, err = a.value(ctx, p.P1, g, observe); err != nil {
			return nil, err
		}
	}
	if p.P2 != nil { // over the graph that P1 has produced
		if m2, err = a.value(ctx, p.P2, m1.Target(), observe); err != nil {
			return nil, err
		}
	}
	switch p.Op {
	case Empty:
		m = a.Empty(g)
	case Basic:
		m, err = a.Match(ctx, p.Graph, g)
	case Join:
		m, err = a.Join(ctx, m1, m2)
	case Bind:
		m, err = a.Bind(ctx, m1, p.Expression, p.Variable)
	case Filter:
		m, err = a.Filter(ctx, m1, p.Expression)
	case Build:
		m, err = a.Build(ctx, m1, p.Graph)
	case Union:
		m, err = a.Union(ctx, m1, m2)
	}
	if err != nil {
		return nil, err
	}
	return m, observe(p, m)
}
