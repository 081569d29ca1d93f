package layout

import (
	"context"
	"math"
	"slices"

	"github.com/poimkit/poimkit/internal/scene"
)

const (
	headRoom = 7 // between a label and the tip of its edge
	loopRoom = 7 // on either side of the label of a loop
)

// loop returns a path from a node round through its label and back.
func (pl plan) loop(l link) scene.Path {
	at, label := pl.centre(l.S), l.label.Centre()
	across := !pl.flow
	side := across.times(across.size(l.label) / 2)
	bulge := across.times(2 * loopRoom)
	half := func(k float64) scene.Path {
		end := label.Add(side.Mul(k))
		return scene.Path{at, at.Towards(end, 0.5).Add(bulge.Mul(k)), end.Add(bulge.Mul(k)), end}
	}
	if pl.flow == horizontal {
		// The label is long and low, so the loop turns inside its near end.
		label.X = l.label.Min.X + 9
	}
	return join(half(-1), reversed(half(1)))
}

// routes returns simple ways to draw l, the best first: straight with the label
// near the middle, one arc through the label, or a bend on each side of it.
func (pl plan) routes(l link) []link {
	from, to, label := pl.centre(l.S), pl.centre(l.O), l.label.Centre()
	var all []link
	straight := scene.Straight(from, to)
	shaft := pl.visible(link{l.Triple, l.label, straight})
	for _, t := range [...]float64{0.46, 0.54, 0.38, 0.62, 0.3, 0.7} {
		all = append(all, link{l.Triple, scene.Around(shaft[0].Towards(shaft[3], t), l.label.W(), l.label.H()), straight})
	}
	middle := from.Towards(to, 0.5)
	if sag := label.Sub(middle); sag.Len() < 0.3*to.Sub(from).Len() || math.Abs((!pl.flow).of(to.Sub(from))) < 12 {
		all = append(all, link{l.Triple, l.label, parabola(from, label.Add(sag), to)})
	}
	half := pl.flow.times(math.Copysign(pl.flow.size(l.label)/2, pl.flow.of(to.Sub(from))))
	in, out := label.Sub(half), label.Add(half)
	for _, k := range [...]float64{0.45, 0.7, 1} {
		first := parabola(from, in.Add(pl.flow.times(k*pl.flow.of(from.Sub(in)))), in)
		second := parabola(out, out.Add(pl.flow.times(k*pl.flow.of(to.Sub(out)))), to)
		all = append(all, link{l.Triple, l.label, join(first, second)})
	}
	return all
}

// tidy gives each edge the simplest route that runs into nothing and adds no
// crossing. An edge that has none keeps the one it had.
func (pl plan) tidy(ctx context.Context) {
	lines := make([]polyline, len(pl.links))
	for i, l := range pl.links {
		lines[i] = flatten(pl.visible(l))
	}
	straight := make([]bool, len(pl.links))
	for range 2 { // an edge that moves may make room for an earlier one
		for i, l := range pl.links {
			if l.S == l.O || straight[i] || ctx.Err() != nil {
				continue
			}
			before := crossings(lines, i, lines[i])
			for _, route := range pl.routes(l) {
				if !pl.hasRoom(i, route.label, lines) {
					continue
				}
				if line := flatten(pl.visible(route)); pl.isClear(i, route, line) && crossings(lines, i, line) <= before {
					pl.links[i], lines[i], straight[i] = route, line, route.label != l.label
					break
				}
			}
		}
	}
}

func crossings(lines []polyline, i int, line polyline) int {
	n := 0
	for j, other := range lines {
		if j != i && line.crosses(other) {
			n++
		}
	}
	return n
}

// hasRoom reports whether the label of link i can stand in r.
func (pl plan) hasRoom(i int, r rect, lines []polyline) bool {
	if r == pl.links[i].label {
		return true
	}
	for j, l := range pl.links {
		if j != i && (l.label.Overlaps(r.Grow(1.5)) || lines[j].enters(r.Grow(1.5))) {
			return false
		}
	}
	for _, o := range pl.outlines {
		if o.box.Overlaps(r.Grow(2)) {
			return false
		}
	}
	return true
}

// isClear reports whether a route for link i avoids the other nodes and labels,
// and shows its head.
func (pl plan) isClear(i int, route link, line polyline) bool {
	if holds(route.label.Grow(headRoom), line.points[len(line.points)-1]) {
		return false
	}
	for x, o := range pl.outlines {
		if x != route.S && x != route.O && line.enters(o.box.Grow(2)) {
			return false
		}
	}
	return !slices.ContainsFunc(pl.links, func(l link) bool { return l.Triple != pl.links[i].Triple && line.enters(l.label.Grow(1)) })
}
