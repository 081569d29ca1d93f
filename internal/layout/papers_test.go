package layout_test

import (
	"testing"

	"github.com/poimkit/poimkit/examples"
	"github.com/poimkit/poimkit/internal/engine"
	"github.com/poimkit/poimkit/internal/graltest"
	"github.com/poimkit/poimkit/viz"
)

// TestExamples draws every kind of every built-in example in every view, and the
// example's own kind also with arrows and at the width of a column.
func TestExamples(t *testing.T) {
	for _, e := range examples.All() {
		if e.Query.Name == "" {
			continue
		}
		t.Run(e.Name, func(t *testing.T) {
			t.Parallel()
			data := graltest.Must(engine.Load(t.Context(), engine.Reading{}, engine.Text(e.Data.Name, e.Data.Text)))
			prepare := func() *engine.Query {
				return graltest.Must(data.Fork().Prepare(t.Context(), engine.Text(e.Query.Name, e.Query.Text), engine.Options{Generalized: e.Generalized}))
			}
			for _, kind := range prepare().Kinds() {
				d, err := prepare().Figure(t.Context(), kind, viz.Options{})
				if err != nil {
					t.Fatalf("%s: %v", kind, err)
				}
				for view := range viz.SymbolsView + 1 {
					if draw(t, d, viz.Look{View: view}); kind == e.Figure {
						draw(t, d, viz.Look{View: view, Arrows: true, Width: 346, Theme: viz.Mono})
					}
				}
			}
		})
	}
}
