package layout_test

import (
	"testing"

	"github.com/poimkit/poimkit/examples"
	"github.com/poimkit/poimkit/internal/engine"
	"github.com/poimkit/poimkit/internal/graltest"
	"github.com/poimkit/poimkit/viz"
)

// TestExamples draws every kind of every built-in example, in the views by turns,
// and the example's own kind in every view, also with arrows and in a column.
func TestExamples(t *testing.T) {
	for i, e := range examples.All() {
		if e.Query.Name == "" {
			continue
		}
		t.Run(e.Name, func(t *testing.T) {
			t.Parallel()
			data := graltest.Must(engine.Load(t.Context(), engine.Reading{}, engine.Text(e.Data.Name, e.Data.Text)))
			prepare := func() *engine.Query {
				return graltest.Must(data.Fork().Prepare(t.Context(), engine.Text(e.Query.Name, e.Query.Text), engine.Options{Generalized: e.Generalized}))
			}
			for j, kind := range prepare().Kinds() {
				d, err := prepare().Figure(t.Context(), kind, viz.Options{})
				if err != nil {
					t.Fatalf("%s: %v", kind, err)
				}
				for view := range viz.SymbolsView + 1 {
					if kind == e.Figure || int(view) == (i+j)%3 {
						draw(t, d, viz.Look{View: view})
					}
					if kind == e.Figure {
						draw(t, d, viz.Look{View: view, Arrows: true, Width: 346, Theme: viz.Mono})
					}
				}
			}
		})
	}
}
