package pushout

import (
	"errors"

	"github.com/poimkit/poimkit/category"
)

// A Factorisation writes a morphism as Into∘Onto through its image.
type Factorisation struct {
	Graph *category.Graph
	// Onto is the morphism, restricted to end in the image.
	Onto category.Morphism
	// Into is the inclusion of the image in the target.
	Into category.Morphism
}

// Image returns the image factorisation of m. It lies in every category that m does.
func Image(m category.Morphism) Factorisation {
	image := m.Image()
	return Factorisation{image, m.Retyped(byConstruction, m.Source(), image), inclusion(image, m.Target())}
}

// Mediate shows that the image is the least subobject through which the
// morphism factors. Given another factorisation i∘e with i injective, it returns
// the one w from the image with w∘Onto = e and i∘w = Into.
func (f Factorisation) Mediate(e, i category.Morphism) (category.Morphism, error) {
	w, err := mediate(category.FixNone(), f.Graph, e.Target(), []category.Morphism{f.Onto}, []category.Morphism{e})
	if err != nil {
		return category.Morphism{}, err
	}
	if through, err := w.Then(i); err != nil || !through.Equal(f.Into) {
		return category.Morphism{}, errors.New("not a factorisation of the same morphism")
	}
	return w, nil
}
