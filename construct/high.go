package construct

import (
	"cmp"
	"context"

	"github.com/poimkit/poimkit/poim"
)

// A HighDiagram is diagram (2) of the paper. Step.H is H_high.
type HighDiagram struct {
	Copies *poim.Copies
	Step   poim.Step
}

// HighLevel is Definition 8: one step of k copies of the rule, at the match m
// that coincides with mᵢ on copy i.
//
//	kL --kl--> kK <--kr-- kR
//	|m    PO   |n    IM   |p
//	G  --g-->  D  <--h--  H_high
func HighLevel(ctx context.Context, p Problem) (HighDiagram, error) {
	matches, err := p.Hold(ctx)
	if err != nil {
		return HighDiagram{}, err
	}
	kP, err := poim.Sum(p.a, matches.rules)
	if err = cmp.Or(err, ctx.Err()); err != nil {
		return HighDiagram{}, err
	}
	m := kP.MatchRows(byConstruction, matches.Data(), matches.rows)
	step, err := kP.Apply(m)
	return HighDiagram{kP, step}, cmp.Or(err, ctx.Err())
}

func high(ctx context.Context, p Problem) (Result, error) {
	d, err := HighLevel(ctx, p)
	if err != nil {
		return Result{}, err
	}
	s := d.Step
	sizes := Sizes{s.L.Len(), s.K.Len(), s.R.Len(), s.G.Len(), s.D.Len(), s.H.Len()}
	return Result{s.H, Stats{Matches: d.Copies.Len(), Pushouts: 1, Triples: sizes}}, nil
}
