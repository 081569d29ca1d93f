package poim

import (
	"errors"

	"github.com/poimkit/poimkit/category"
	"github.com/poimkit/poimkit/pushout"
)

// A Step is diagram (1) of the paper. Each morphism is named by its two ends.
type Step struct {
	L, K, R, G, D, H *category.Graph

	LK category.Morphism // l, an inclusion
	RK category.Morphism // r, an inclusion
	LG category.Morphism // m, the match
	KD category.Morphism // n = l_*(m)
	RH category.Morphism // p = r⁺(n)
	GD category.Morphism // g, an inclusion
	HD category.Morphism // h, an inclusion
}

// Apply runs the rule at one match: a pushout, then an image (Definition 6).
//
//	L --l--> K <--r-- R
//	|m  PO   |n  IM   |p
//	G --g--> D <--h-- H
func (r Rule) Apply(m category.Morphism) (Step, error) {
	if !m.Source().Equal(r.L) {
		return Step{}, errors.New("the match does not start from the rule's left-hand side")
	}
	po, err := pushout.Of(category.FixI(), r.LK, m)
	if err != nil {
		return Step{}, err
	}
	nr, err := r.RK.Then(po.KD)
	if err != nil {
		return Step{}, err
	}
	im := pushout.Image(nr)
	return Step{
		L: r.L, K: r.K, R: r.R, G: m.Target(), D: po.D, H: im.Graph,
		LK: r.LK, RK: r.RK, LG: m, KD: po.KD, RH: im.Onto, GD: po.GD, HD: im.Into,
	}, nil
}
