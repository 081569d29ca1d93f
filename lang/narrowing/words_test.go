package narrowing_test

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"
	"unicode"

	. "github.com/poimkit/poimkit/lang/narrowing"
)

// A second algebra, with no triples and no code in common with the first. A
// "graph" is a set of words, and a capital is a variable for one letter.
type (
	lexicon    []string
	assignment map[rune]rune
	spellings  struct {
		rows   []assignment
		target lexicon
	}
	letterOf func(assignment) rune // an expression; 'y' is true
	words    struct{}
)

func (words) Initial(g lexicon) spellings { return spellings{[]assignment{{}}, g} }
func (words) Empty(g lexicon) spellings   { return spellings{nil, g} }
func (words) Target(m spellings) lexicon  { return m.target }
func (words) Relational(s []rune) lexicon { return lexicon{"#" + string(s)} }

func (words) GraphUnion(g, h lexicon) lexicon {
	return slices.Compact(slices.Sorted(slices.Values(slices.Concat(g, h))))
}

func (m *spellings) add(row assignment) {
	if !slices.ContainsFunc(m.rows, func(other assignment) bool { return maps.Equal(row, other) }) {
		m.rows = append(m.rows, row)
	}
}

// with returns the assignment extended so that it spells pattern as word, if it can be.
func (a assignment) with(pattern, word string) (assignment, bool) {
	a = maps.Clone(a)
	for i, x := range pattern {
		if _, bound := a[x]; !bound && unicode.IsUpper(x) && i < len(word) {
			a[x] = rune(word[i])
		}
	}
	return a, a.spell(pattern) == word
}

func (a assignment) spell(pattern string) string {
	return strings.Map(func(x rune) rune { return cmp.Or(a[x], x) }, pattern)
}

func (w words) Match(_ context.Context, l, g lexicon) (spellings, error) {
	m := w.Initial(g)
	for _, pattern := range l {
		next := w.Empty(g)
		for _, row := range m.rows {
			for _, word := range g {
				if extended, ok := row.with(pattern, word); ok {
					next.add(extended)
				}
			}
		}
		m = next
	}
	return m, nil
}

func (w words) Join(_ context.Context, m, p spellings) (spellings, error) {
	joined := w.Empty(w.GraphUnion(m.target, p.target))
	for _, left := range m.rows {
		for _, right := range p.rows {
			pattern := string(slices.Collect(maps.Keys(right)))
			if both, ok := left.with(pattern, right.spell(pattern)); ok {
				joined.add(both)
			}
		}
	}
	return joined, nil
}

func (w words) Bind(_ context.Context, m spellings, e letterOf, x rune) (spellings, error) {
	bound := w.Empty(m.target)
	for _, row := range m.rows {
		if extended, ok := row.with(string(x), string(e(row))); ok {
			bound.add(extended)
		}
	}
	return bound, nil
}

func (w words) Filter(ctx context.Context, m spellings, e letterOf) (spellings, error) {
	return w.Bind(ctx, m, e, 'y')
}

func (w words) Build(_ context.Context, m spellings, r lexicon) (spellings, error) {
	built, all := w.Empty(m.target), strings.Join(r, "")
	for _, row := range m.rows {
		restricted, _ := assignment{}.with(all, row.spell(all))
		built.add(restricted)
		built.target = w.GraphUnion(built.target, strings.Fields(row.spell(strings.Join(r, " "))))
	}
	return built, nil
}

func (w words) Union(_ context.Context, m, p spellings) (spellings, error) {
	both := w.Empty(w.GraphUnion(m.target, p.target))
	for _, row := range slices.Concat(m.rows, p.rows) {
		both.add(row)
	}
	return both, nil
}

func TestAnotherAlgebra(t *testing.T) {
	s := NewSystem(words{})
	graph := func(text string) *Term { return s.Graph(strings.Fields(text)) }
	data := lexicon{"pot", "top", "pit", "tap", "tot"}
	differ := letterOf(func(a assignment) rune { return map[bool]rune{true: 'y', false: 'n'}[a['X'] != a['Z']] })
	next := letterOf(func(a assignment) rune { return a['Y'] + 1 })

	// Reverse the p-words, add the t-words that are not palindromes, and keep
	// those that are now words both ways round.
	reversed := Build.Of(Basic.Of(graph("pYZ")), graph("ZYp"))
	others := Build.Of(Filter.Of(Basic.Of(graph("XYZ XYp")), s.Expression(differ)), graph("ZYp"))
	pattern := Bind.Of(Join.Of(Union.Of(reversed, others), Basic.Of(graph("pYZ ZYp"))), s.Expression(next), s.Variable('N'))
	columns := s.Variables([]rune("YN"))

	used := map[string]bool{}
	for _, c := range []struct {
		goal         *Term
		end          Symbol
		rows, target string
	}{
		{s.Goal(Empty.Of(), data), Configuration, "", "pot top pit tap tot"},
		{s.Goal(reversed, data), Configuration, "iNt oNt", "pit pot tap tip top tot"},
		{s.Goal(pattern, data), Configuration, "abp ijp ijt opp opt", "pap pip pit pop pot tap tip top tot"},
		{SolveQ.Of(Construct.Of(graph("sYt"), reversed), s.Graph(data)), PrintC, "iNZ oNZ", "pit pot sit sot tap tip top tot"},
		{SolveQ.Of(Select.Of(columns, pattern), s.Graph(data)), PrintS, "abZ ijZ opZ", "#ab #ij #op pap pip pit pop pot tap tip top tot"},
		{SolveQ.Of(Conselect.Of(columns, graph("YZ"), pattern), s.Graph(data)), PrintCS, "abp ijp ijt opp opt",
			"#ab #ij #op ap ip it op ot pap pip pit pop pot tap tip top tot"},
	} {
		var last *Term
		for step, err := range s.Derivation(t.Context(), c.goal) {
			if err != nil || len(s.Redexes(step.From)) != 1 {
				t.Fatalf("at %v: %v", step.From, err)
			}
			last, used[step.Rule.Name] = step.To, true
		}
		m := s.Matches(last.Args[len(last.Args)-1])
		var rows []string
		for _, row := range m.rows {
			rows = append(rows, row.spell("YNZ"))
		}
		slices.Sort(rows)
		if got, want := fmt.Sprint(last.Symbol, rows, m.target), fmt.Sprintf("%s[%s] [%s]", c.end, c.rows, c.target); got != want {
			t.Errorf("%v\n got %s\nwant %s", c.goal, got, want)
		}
	}
	if len(used) != len(Rules()) {
		t.Errorf("only %d rules were used", len(used))
	}
}
