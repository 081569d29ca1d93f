package viz

import (
	"cmp"
	"strconv"

	"github.com/poimkit/poimkit/internal/english"
	"github.com/poimkit/poimkit/lang"
)

// Algebra returns the operator tree of a query, with the first rows of each
// operator that has them. The limit on triples bounds its operators.
func Algebra(root *lang.Operator, o Options) (*Diagram, error) {
	d := &Diagram{Title: "The algebra of a query", Tree: true}
	d.addOperator(root, 0, 0, o)
	if len(d.Panels) > o.limit() {
		return nil, &SizeError{Triples: len(d.Panels), Limit: o.limit()}
	}
	return o.finish(d)
}

// addOperator adds the tree of op, whose leaves take the columns from col on,
// and returns the next free column.
func (d *Diagram) addOperator(op *lang.Operator, depth, col int, o Options) int {
	const mostArguments = 12
	p := Panel{Name: op.Name + " " + strconv.Itoa(len(d.Panels)+1), Title: Line{{Text: op.Name}}, Row: depth, Col: col}
	shown := min(len(op.Arguments), cmp.Or(o.MaxTriples, mostArguments))
	for _, argument := range op.Arguments[:shown] {
		p.Text = append(p.Text, Line{{Text: argument}})
	}
	if more := len(op.Arguments) - shown; more > 0 {
		p.Text = append(p.Text, Line{{Text: "… " + english.Count(more, "more line"), Role: Untouched}})
	}
	if op.Rows != nil {
		p.Table = textTable(op.Rows, cmp.Or(o.MaxMatches, usualRows))
	}
	d.Panels = append(d.Panels, p)
	next := col
	for _, operand := range op.Operands {
		i := len(d.Panels)
		next = d.addOperator(operand, depth+1, next, o)
		d.Arrows = append(d.Arrows, Arrow{From: d.Panels[i].Name, To: p.Name})
	}
	return max(next, col+1)
}

// textTable returns the first n of rows.
func textTable(rows *lang.Rows, n int) *Table {
	cells := func(texts []string) []Span {
		spans := make([]Span, len(texts))
		for i, text := range texts {
			spans[i].Text = text
		}
		return spans
	}
	t := &Table{Columns: cells(rows.Columns)}
	for _, row := range rows.Sample[:min(n, len(rows.Sample))] {
		t.Rows = append(t.Rows, cells(row))
	}
	t.More = rows.Count - len(t.Rows)
	return t
}
