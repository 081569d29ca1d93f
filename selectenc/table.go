package selectenc

import (
	"context"
	"slices"

	"github.com/poimkit/poimkit/category"
)

// A Table is a multirelation (Proposition 6) with an order: rows may repeat,
// and a cell that holds [category.None] is unbound (Remark 3).
type Table struct {
	a       *category.Attributes
	columns []category.Term
	cells   []category.Term
	n       int
}

// NewTable returns a table with no rows, whose columns are named by variables.
func NewTable(a *category.Attributes, columns []category.Term) *Table {
	return &Table{a: a, columns: slices.Clone(columns)}
}

// Attributes returns the set that the cells belong to.
func (t *Table) Attributes() *category.Attributes { return t.a }

// Columns returns the variables. They must not be changed.
func (t *Table) Columns() []category.Term { return t.columns }

// Len returns the number of rows.
func (t *Table) Len() int { return t.n }

// Row returns row i, counted from 0. It must not be changed.
func (t *Table) Row(i int) []category.Term {
	width := len(t.columns)
	return t.cells[i*width : (i+1)*width : (i+1)*width]
}

// Append copies in a row. It panics unless the row has a cell for each column.
func (t *Table) Append(row []category.Term) {
	if len(row) != len(t.columns) {
		panic("selectenc: the row does not have a cell for each column")
	}
	t.cells = append(t.cells, row...)
	t.n++
}

// Solutions returns the rows of t as a stream.
func (t *Table) Solutions() Solutions {
	return Solutions{t.a, t.columns, func(ctx context.Context, yield func([]category.Term) bool) error {
		for i := range t.n {
			if i%1024 == 0 && ctx.Err() != nil {
				return ctx.Err()
			}
			if !yield(t.Row(i)) {
				break
			}
		}
		return nil
	}}
}

// Solutions is a table whose rows are computed as they are read.
type Solutions struct {
	A       *category.Attributes
	Columns []category.Term
	// Each calls yield with each row until it returns false. The row may be
	// used again, and must not be changed.
	Each func(ctx context.Context, yield func(row []category.Term) bool) error
}

// Table reads all the rows.
func (s Solutions) Table(ctx context.Context) (*Table, error) {
	t := NewTable(s.A, s.Columns)
	err := s.Each(ctx, func(row []category.Term) bool {
		t.Append(row)
		return true
	})
	if err != nil {
		return nil, err
	}
	return t, nil
}
