package selectenc

import (
	"cmp"
	"context"
	"slices"

	"github.com/poimkit/poimkit/category"
	"github.com/poimkit/poimkit/construct"
	"github.com/poimkit/poimkit/poim"
)

// Template returns the problem of CONSTRUCT { r } over solutions. The data is
// their relational graph, with the predicates of e. A solution that binds the
// variables B is a match of Gr(B), and its rule has those triples of r whose
// variables are in B. Two equal solutions are two rows, so they are two matches
// and get different new blanks.
func (e *Encoding) Template(r *category.Graph, s Solutions) construct.Problem {
	return e.of(s.Columns, e.row).over(s, func(l *category.Graph) (*poim.Rule, error) {
		return poim.NewRule(l, Bound(r, l.Labels()))
	})
}

// Over returns the problem of SELECT over solutions: [Encoding.Template] for Gr(S), in
// which a solution that binds nothing of S still gives its row.
func (e *Encoding) Over(s Solutions) construct.Problem {
	return e.of(s.Columns, unused(e.a, category.Blank, "s")).over(s, e.Rule)
}

// of returns an encoding of other variables, with the predicates of e for those it has.
func (e *Encoding) of(variables []category.Term, row category.Term) *Encoding {
	other := &Encoding{a: e.a, variables: variables, row: row}
	for _, x := range variables {
		if j := slices.Index(e.variables, x); j >= 0 {
			other.predicates = append(other.predicates, e.predicates[j])
		} else {
			other.predicates = append(other.predicates, unused(e.a, category.IRI, bareNames+e.a.Text(x)))
		}
	}
	return other
}

// Bound returns the template r without the triples and isolated nodes that hold
// a variable which is not listed.
func Bound(r *category.Graph, variables []category.Term) *category.Graph {
	unbound := func(x category.Term) bool { return x.Kind() == category.Variable && !slices.Contains(variables, x) }
	triples := slices.DeleteFunc(slices.Collect(r.Triples()), func(t category.Triple) bool {
		return unbound(t.S) || unbound(t.P) || unbound(t.O)
	})
	return category.NewGraph(r.Attributes(), triples, slices.DeleteFunc(slices.Clone(r.Isolated()), unbound)...)
}

// A domain is a set of bound variables, with its rule.
type domain struct {
	rule    *poim.Rule
	columns []int // of the solution, for each free label of L; -1 for the row's blank
}

func (e *Encoding) over(s Solutions, ruleOf func(l *category.Graph) (*poim.Rule, error)) construct.Problem {
	domains := map[string]*domain{}
	return construct.OnImages(s.A, func(ctx context.Context, yield func(*poim.Rule, []category.Term) bool) error {
		lines := s.A.Family(category.Blank, "l")
		bound := make([]byte, len(s.Columns))
		var d *domain
		var match []category.Term
		var failed error
		err := s.Each(ctx, func(row []category.Term) bool {
			if changed := markBound(bound, row); changed || d == nil {
				if d = domains[string(bound)]; d == nil {
					if d, failed = e.domain(row, ruleOf); failed != nil {
						return false
					}
					domains[string(bound)] = d
				}
			}
			var line category.Term
			if line, failed = lines.Next(); failed != nil {
				return false
			}
			match = match[:0]
			for _, j := range d.columns {
				if j < 0 {
					match = append(match, line)
				} else {
					match = append(match, row[j])
				}
			}
			return yield(d.rule, match)
		})
		return cmp.Or(failed, err)
	})
}

func markBound(bound []byte, row []category.Term) (changed bool) {
	for j := range bound {
		if mark := byte(min(row[j], 1)); mark != bound[j] {
			bound[j], changed = mark, true
		}
	}
	return changed
}

func (e *Encoding) domain(row []category.Term, ruleOf func(*category.Graph) (*poim.Rule, error)) (*domain, error) {
	rule, err := ruleOf(e.graph(e.row, func(x category.Term) bool { return row[slices.Index(e.variables, x)] != category.None }))
	if err != nil {
		return nil, err
	}
	d := &domain{rule: rule}
	for _, x := range rule.Free() {
		d.columns = append(d.columns, slices.Index(e.variables, x))
	}
	return d, nil
}
