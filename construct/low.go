package construct

import (
	"cmp"
	"context"

	"github.com/poimkit/poimkit/category"
	"github.com/poimkit/poimkit/poim"
	"github.com/poimkit/poimkit/pushout"
)

// A LowDiagram is diagram (3) of the paper for each match, and the coproduct of
// the local results. Sum.Graph is H_low.
type LowDiagram struct {
	G *category.Graph
	// Fixed is IB(G), which the coproduct fixes.
	Fixed category.Fixed
	Steps []poim.Step
	Sum   pushout.Sum
}

// LowLevel is Definition 9: a step on the image Gᵢ of each match, then the
// coproduct of the Hᵢ that fixes I and the blanks of G.
//
//	L  --l--> K  <--r-- R
//	|mᵢ  PO   |nᵢ  IM   |pᵢ        H_low = H₁ + … + H_k
//	Gᵢ --gᵢ-> Dᵢ <-hᵢ-- Hᵢ
//
// It keeps every graph. [Calculus.Stream] builds the same ones in buffers.
func LowLevel(ctx context.Context, p Problem) (LowDiagram, error) {
	matches, err := p.Hold(ctx)
	if err != nil {
		return LowDiagram{}, err
	}
	G := matches.Data()
	d := LowDiagram{G: G, Fixed: category.FixI().WithBlanksOf(G)}
	var results []*category.Graph
	// A blank of R must be new for all of G, and not only for Gᵢ.
	for i, rule := range poim.Apart(G, matches.rules...) {
		_, m := matches.Match(i)
		step, err := rule.Apply(pushout.Image(m).Onto)
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return LowDiagram{}, err
		}
		d.Steps, results = append(d.Steps, step), append(results, step.H)
	}
	d.Sum, err = pushout.Coproduct(p.a, d.Fixed, results...)
	return d, err
}
