package viz

import (
	"cmp"
	"context"
	"fmt"

	"github.com/poimkit/poimkit/category"
	"github.com/poimkit/poimkit/construct"
	"github.com/poimkit/poimkit/internal/english"
	"github.com/poimkit/poimkit/selectenc"
)

// Select returns SELECT as CONSTRUCT: the step with the template Gr(S) at the
// match o.Match, the relational graph H of all the matches, and its table.
// The templates of q must come from e.
func Select(ctx context.Context, q Query, e *selectenc.Encoding, o Options) (*Diagram, error) {
	w, i, err := q.ending(ctx, o, cmp.Or(o.MaxMatches, usualRows))
	if err == nil {
		err = w.fits(o)
	}
	if err != nil {
		return nil, err
	}
	low, err := construct.LowLevel(ctx, w.held.Problem())
	if err != nil {
		return nil, err
	}
	h := low.Sum.Graph
	rows, err := e.Decode(h)
	if err != nil {
		return nil, err
	}
	d := &Diagram{Title: "SELECT as CONSTRUCT", Stages: stages("table"), Notes: w.origin(), Sections: []Section{{Row: 2}}}
	n := localNames(w.skip + i)
	n.R = "{Gr}(S)"
	relational := Panel{Name: "H", Row: 2, Col: 1, Graph: h, Stage: lastStage}
	if w.total == 0 {
		d.addUnmatched(w, names{L: n.L, K: n.K, R: n.R, G: "G", l: n.l, r: n.r}, o)
		d.Stages, relational.Stage = nil, 0
	} else {
		d.addStep(low.Steps[i], n, o, forOneMatch())
		d.Arrows = append(d.Arrows, Arrow{From: n.H, To: "H", Name: injection(w.skip + i), Morphism: low.Sum.Injections[i], Constructed: true})
		relational.Parts = []Part{{low.G, Matched}, {h, Created}}
		d.Captions = append(d.Captions, Prose(fmt.Sprintf(
			"$%s$ is the image of $%s$ in $G$. $H$ is the coproduct over all matches, with a blank for each row.", n.G, n.m)))
	}
	if !w.whole() {
		d.Notes = append(d.Notes, Prose("… "+english.Count(w.total-w.held.Len(), "more match")+": $H$ is built from "+w.which("match")+"."))
	}
	table := termTable(rows.Columns(), rows.Len(), rows.Row)
	table.More = w.total - rows.Len()
	d.Panels = append(d.Panels, relational, Panel{Name: "{Rel}(H)", Row: 2, Table: table, Stage: relational.Stage})
	d.Arrows = append(d.Arrows, Arrow{From: "H", To: "{Rel}(H)", Name: "{Rel}", Constructed: true})
	return o.finish(d)
}

// termTable returns the table of n rows of terms.
func termTable(columns []category.Term, n int, row func(int) []category.Term) *Table {
	cells := func(terms []category.Term) []Span {
		spans := make([]Span, len(terms))
		for i, x := range terms {
			spans[i].Term = x
		}
		return spans
	}
	t := &Table{Columns: cells(columns)}
	for i := range n {
		t.Rows = append(t.Rows, cells(row(i)))
	}
	return t
}
