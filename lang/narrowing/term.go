package narrowing

import (
	"slices"
	"strconv"
	"strings"
)

// A Symbol is the head of a term. An underscore starts its subscript.
type Symbol string

// The constructors of patterns (Definition 9), of queries (Definition 12) and of
// configurations (Definition 16), with their arguments.
const (
	Empty  Symbol = "□"
	Basic  Symbol = "BASIC"  // L
	Join   Symbol = "JOIN"   // P1, P2
	Bind   Symbol = "BIND"   // P, e, x
	Filter Symbol = "FILTER" // P, e
	Build  Symbol = "BUILD"  // P, R
	Union  Symbol = "UNION"  // P1, P2

	Construct Symbol = "CONSTRUCT" // R, P
	Select    Symbol = "SELECT"    // S, P
	Conselect Symbol = "CONSELECT" // S, R, P

	Configuration Symbol = "⟨⟩" // P, m
)

// The functions that the rules define, and the results of queries, whose
// display the paper leaves open.
const (
	Solve   Symbol = "Solve" // a configuration
	SolveJL Symbol = "Solve_JL"
	SolveJR Symbol = "Solve_JR"
	SolveBI Symbol = "Solve_BI"
	SolveFR Symbol = "Solve_FR"
	SolveBU Symbol = "Solve_BU"
	SolveUL Symbol = "Solve_UL"
	SolveUR Symbol = "Solve_UR"

	SolveQ    Symbol = "Solve_Q" // a query, G
	DisplayC  Symbol = "Display_C"
	DisplayS  Symbol = "Display_S"
	DisplayCS Symbol = "Display_CS"
	PrintC    Symbol = "Print_C"  // R, m
	PrintS    Symbol = "Print_S"  // S, m
	PrintCS   Symbol = "Print_CS" // S, R, m
)

// The leaves that stand for values, one for each sort of the algebra.
const (
	Gr   Symbol = "Gr"   // a graph
	Som  Symbol = "Som"  // a set of matches
	Exp  Symbol = "Exp"  // an expression
	Var  Symbol = "Var"  // a variable of a pattern
	Vars Symbol = "Vars" // the variables S of a SELECT
)

// The operations of the algebra. They occur only on the right of rules, and a
// step evaluates them at once.
const (
	opInitial    Symbol = "i"
	opEmpty      Symbol = "∅"
	opTarget     Symbol = "Target"
	opMatch      Symbol = "Match"
	opJoin       Symbol = "Join"
	opBind       Symbol = "Bind"
	opFilter     Symbol = "Filter"
	opBuild      Symbol = "Build"
	opUnion      Symbol = "Union"
	opRelational Symbol = "Relational"
	opGraphUnion Symbol = "∪"
)

// variable is the head of a variable of a rule.
const variable Symbol = "variable"

// A Term is a first-order term. Terms share their subterms, and must not be changed.
type Term struct {
	Symbol Symbol
	Args   []*Term
	value  int    // of a leaf: its place among the values of its sort in a System
	name   string // of a variable of a rule
}

// Of returns the term s(args...).
func (s Symbol) Of(args ...*Term) *Term { return &Term{Symbol: s, Args: args} }

func (s Symbol) isPattern() bool {
	return slices.Contains([]Symbol{Empty, Basic, Join, Bind, Filter, Build, Union}, s)
}

// A Position identifies a subterm (Definition 17). Arguments count from 1.
type Position []int

// String returns the numbers with dots between them, or Λ for the root.
func (p Position) String() string {
	if len(p) == 0 {
		return "Λ"
	}
	numbers := make([]string, len(p))
	for i, n := range p {
		numbers[i] = strconv.Itoa(n)
	}
	return strings.Join(numbers, ".")
}

// At returns the subterm t|p. It panics if p is not a position of t.
func (t *Term) At(p Position) *Term {
	for _, n := range p {
		t = t.Args[n-1]
	}
	return t
}

// replace returns t[p ← u].
func (t *Term) replace(p Position, u *Term) *Term {
	if len(p) == 0 {
		return u
	}
	args := slices.Clone(t.Args)
	args[p[0]-1] = args[p[0]-1].replace(p[1:], u)
	return t.Symbol.Of(args...)
}

// walk visits the subterms of t that are not inside a pattern, where neither a
// function nor a set of matches can be. It uses the position again.
func (t *Term) walk(p Position, visit func(Position, *Term)) {
	if visit(p, t); t.Symbol.isPattern() {
		return
	}
	p = append(p, 0)
	for i, arg := range t.Args {
		p[len(p)-1] = i + 1
		arg.walk(p, visit)
	}
}

// A substitution maps the variables of a rule to terms.
type substitution map[string]*Term

// matches reports whether σ(lhs) = t for some σ, which it puts in sigma unless
// that is nil. No variable occurs twice on the left of a rule.
func matches(lhs, t *Term, sigma substitution) bool {
	if lhs.Symbol == variable {
		if sigma != nil {
			sigma[lhs.name] = t
		}
		return true
	}
	return lhs.Symbol == t.Symbol && slices.EqualFunc(lhs.Args, t.Args, func(l, u *Term) bool { return matches(l, u, sigma) })
}

// apply returns σ(rhs).
func (sigma substitution) apply(rhs *Term) *Term {
	if rhs.Symbol == variable {
		return sigma[rhs.name]
	}
	args := make([]*Term, len(rhs.Args))
	for i, arg := range rhs.Args {
		args[i] = sigma.apply(arg)
	}
	return rhs.Symbol.Of(args...)
}
