package layout

import (
	"math"
	"slices"

	"github.com/poimkit/poimkit/internal/scene"
	"github.com/poimkit/poimkit/viz"
)

// drawMappings draws, under all else, where the morphisms that a caption spells
// out send each node; in a list, each triple.
func (f *figure) drawMappings(s *scene.Scene, a *arrangement) {
	outlines := map[string]outline{}
	for _, n := range s.Nodes {
		outlines[n.ID] = outline{n.Shape, n.Box}
	}
	for _, l := range s.Labels {
		outlines[l.ID] = outline{scene.Bare, l.Bounds()}
	}
	var texts []rect
	for _, l := range s.AllLabels() {
		if len(l.Text.Lines) > 0 {
			texts = append(texts, l.Bounds().Grow(2))
		}
	}
	var edges []scene.Edge
	for _, ar := range f.arrows {
		if !ar.IsMorphism() || ar.Quiet || ar.Hidden || ar.bent || f.look.View == viz.SymbolsView {
			continue
		}
		for _, i := range ar.from.items() {
			j := ar.Morphism.ApplyTriple(i)
			if i == j || !ar.to.shows(j) || isNode(i) != (f.look.View == viz.GraphView) && !slices.Contains(ar.from.Visible().Isolated(), i.S) {
				continue
			}
			e := scene.Edge{From: ar.from.ids[i][0], To: ar.to.ids[j][0], Head: scene.Open, Style: scene.Mapping, Stage: ar.stage()}
			if f.look.View == viz.GraphView {
				e.Path = a.arc(ar, outlines[e.From], outlines[e.To], texts)
			} else {
				row := func(ids []string) rect { return outlines[ids[0]].box.Union(outlines[ids[len(ids)-1]].box) }
				ends := func(p *panel, i item) []string {
					if isNode(i) {
						return p.ids[i][:1]
					}
					return p.ids[i]
				}
				e.Path = bracket(row(ends(ar.from, i)), row(ends(ar.to, j)), a.spots[ar.from].box, a.spots[ar.to].box)
			}
			edges = append(edges, e)
		}
	}
	s.Edges = append(edges, s.Edges...)
}

// arc returns the flattest curve between two nodes that crosses the least text.
func (a *arrangement) arc(ar *arrow, from, to outline, texts []rect) scene.Path {
	p, q := from.box.Centre(), to.box.Centre()
	var best scene.Path
	least := math.Inf(1)
	for _, bend := range [...]float64{0, 14, -14, 28, -28, 44, -44, 62, -62, 84, -84} {
		side := normal(q.Sub(p)).Mul(bend)
		path := clip(scene.Path{p, p.Towards(q, 0.15).Add(side), p.Towards(q, 0.85).Add(side), q}, from, to)
		line := flatten(path)
		cost := math.Abs(bend) / 70
		for _, r := range texts {
			if !holds(r, p) && !holds(r, q) && line.enters(r) {
				cost++
			}
		}
		if !a.spots[ar.from].box.Union(a.spots[ar.to].box).Contains(line.box) {
			cost += 3
		}
		for panel, s := range a.spots {
			if panel != ar.from && panel != ar.to && line.enters(s.box) {
				cost += 100
			}
		}
		if cost < least {
			best, least = path, cost
		}
	}
	return best
}

// bracket joins two lines of a list: end to end if their panels are side by
// side, and otherwise round their left ends.
func bracket(from, to, fromPanel, toPanel rect) scene.Path {
	left := func(r rect) point { return pt(r.Min.X-1.5, r.Centre().Y) }
	right := func(r rect) point { return pt(r.Max.X+1.5, r.Centre().Y) }
	p, q := right(from), left(to)
	switch {
	case toPanel.Max.X < fromPanel.Min.X:
		p, q = left(from), right(to)
	case toPanel.Min.X < fromPanel.Max.X:
		p = left(from)
		x := min(fromPanel.Min.X, toPanel.Min.X) - 8 - min(12, math.Abs(p.Y-q.Y)/10)
		return scene.Path{p, pt(x, p.Y), pt(x, q.Y), q}
	}
	x := (p.X + q.X) / 2
	return scene.Path{p, pt(x, p.Y), pt(x, q.Y), q}
}
