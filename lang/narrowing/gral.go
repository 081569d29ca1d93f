package narrowing

import (
	"context"

	"github.com/poimkit/poimkit/category"
	"github.com/poimkit/poimkit/lang/gral"
)

// rdfAlgebra is the paper's own algebra, of generalized RDF graphs (§2.2).
type rdfAlgebra struct {
	gral.Algebra
	relational *category.Graph // Gr(S), whose fresh labels the query has chosen
}

func (rdfAlgebra) Target(m *category.Matches) *category.Graph      { return m.Target() }
func (a rdfAlgebra) Relational([]category.Term) *category.Graph    { return a.relational }
func (rdfAlgebra) GraphUnion(g, h *category.Graph) *category.Graph { return g.Union(h) }

// A run is a query of GrAL as a term to narrow.
type run struct {
	*System[*category.Graph, *category.Matches, *gral.Expression, category.Term]
	q    *gral.Query
	goal *Term
}

func newRun(q *gral.Query, g *category.Graph, limit int) *run {
	r := &run{System: NewSystem(rdfAlgebra{gral.Algebra{Limit: limit}, q.Relational}), q: q}
	// The rules r14, r16 and r18 add the last BUILD of q.Pattern themselves.
	switch p := q.Pattern; q.Form {
	case gral.ConstructForm:
		r.goal = SolveQ.Of(Construct.Of(r.Graph(q.Template), r.pattern(p.P1)), r.Graph(g))
	case gral.SelectForm:
		r.goal = SolveQ.Of(Select.Of(r.Variables(q.Columns), r.pattern(p.P1)), r.Graph(g))
	case gral.ConselectForm:
		r.goal = SolveQ.Of(Conselect.Of(r.Variables(q.Columns), r.Graph(q.Template), r.pattern(p.P1)), r.Graph(g))
	default:
		r.goal = r.Goal(r.pattern(p), g)
	}
	return r
}

func (r *run) pattern(p *gral.Pattern) *Term {
	switch p.Op {
	case gral.Basic:
		return Basic.Of(r.Graph(p.Graph))
	case gral.Join:
		return Join.Of(r.pattern(p.P1), r.pattern(p.P2))
	case gral.Bind:
		return Bind.Of(r.pattern(p.P1), r.Expression(p.Expression), r.Variable(p.Variable))
	case gral.Filter:
		return Filter.Of(r.pattern(p.P1), r.Expression(p.Expression))
	case gral.Build:
		return Build.Of(r.pattern(p.P1), r.Graph(p.Graph))
	case gral.Union:
		return Union.Of(r.pattern(p.P1), r.pattern(p.P2))
	}
	return Empty.Of()
}

// solve shows each step to observe, which may stop it, and displays the normal form.
func (r *run) solve(ctx context.Context, observe func(Step) error) (gral.Result, error) {
	t := r.goal
	for step, err := range r.Derivation(ctx, t) {
		if err == nil {
			err = observe(step)
		}
		if err != nil {
			return gral.Result{}, err
		}
		t = step.To
		r.keepOnly(t)
	}
	// The matches come last in a terminal configuration and in each Print.
	return r.q.Result(r.Matches(t.Args[len(t.Args)-1]))
}

// Evaluate solves q over g by gql-narrowing. Its arguments and its result are
// those of [gral.Query.Evaluate].
func Evaluate(ctx context.Context, q *gral.Query, g *category.Graph, limit int) (gral.Result, error) {
	return newRun(q, g, limit).solve(ctx, func(Step) error { return nil })
}
