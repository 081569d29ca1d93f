package sparql

import (
	"context"

	"github.com/poimkit/poimkit/category"
	"github.com/poimkit/poimkit/construct"
	"github.com/poimkit/poimkit/lang/rdf"
	"github.com/poimkit/poimkit/selectenc"
)

// RunOptions say how to run a query. The zero value is the low-level calculus,
// with no limit.
type RunOptions struct {
	Calculus construct.Calculus
	// Limit bounds the matches, and the rows that any operator holds. Going
	// beyond it gives a [*category.LimitError].
	Limit int
}

// A Result is the answer to a query.
type Result struct {
	Graph   *category.Graph  // of CONSTRUCT and DESCRIBE
	Table   *selectenc.Table // of SELECT
	Boolean bool             // of ASK
	Dropped int              // the ill-formed triples that Graph leaves out (Theorem 4.1)
	Stats   construct.Stats
}

// Run answers q over d, and holds the whole answer. To stream it, give
// [Query.Problem] to [construct.Calculus.Stream] or [selectenc.Encoding.Run].
func (q *Query) Run(ctx context.Context, d *rdf.Dataset, o RunOptions) (Result, error) {
	p, err := q.Problem(ctx, d, o.Limit)
	if err != nil {
		return Result{}, err
	}
	p = p.Limit(o.Limit)
	if e := q.Encoding(); e != nil {
		var stats construct.Stats
		table, err := e.Run(o.Calculus, p, &stats).Table(ctx)
		switch {
		case err != nil:
			return Result{}, err
		case q.Form() == Ask:
			return Result{Boolean: table.Len() > 0, Stats: stats}, nil
		}
		return Result{Table: table, Stats: stats}, nil
	}
	built, err := o.Calculus.Run(ctx, p)
	if err != nil {
		return Result{}, err
	}
	r := Result{Graph: built.H, Stats: built.Stats}
	if !q.options.Generalized {
		r.Graph, r.Dropped = construct.WellFormed(built.H)
	}
	return r, nil
}
