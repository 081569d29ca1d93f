package narrowing

import (
	"slices"
	"strconv"
	"strings"
)

// A Style says how a piece of a formula is set.
type Style uint8

// The styles.
const (
	Mark     Style = iota // punctuation and signs, with the spaces around them
	Function              // Solve, Match: upright
	Keyword               // JOIN, BUILD
	Name                  // P, m, G: italic
	Source                // text of the query
)

// A Piece is a word or a sign of a formula.
type Piece struct {
	Text, Subscript string
	Style           Style
	// Redex tells that it lies in the subterm that the next step rewrites.
	Redex bool
}

// A Formula is a term or an equation, ready to be set in type.
type Formula []Piece

// String spells f in plain text, with Solve_JL and m1 for subscripts.
func (f Formula) String() string {
	var b strings.Builder
	for _, p := range f {
		b.WriteString(p.Text)
		if p.Subscript != "" && (p.Subscript[0] < '0' || p.Subscript[0] > '9') {
			b.WriteByte('_')
		}
		b.WriteString(p.Subscript)
	}
	return b.String()
}

func piece(style Style, word string) Formula {
	text, subscript, _ := strings.Cut(word, "_")
	return Formula{{Text: text, Subscript: subscript, Style: style}}
}

func mark(text string) Formula   { return Formula{{Text: text}} }
func source(text string) Formula { return Formula{{Text: text, Style: Source}} }

func numbered(letter string, n int) Formula { return piece(Name, letter+"_"+strconv.Itoa(n)) }

// String spells t in the paper's notation, with each value as its sort and a number.
func (t *Term) String() string { return notation{}.formula(t, nil).String() }

// A notation spells terms as the paper does.
type notation struct {
	// name returns the short name of a subterm of parent, or nil. It may be nil.
	name  func(t, parent *Term) Formula
	redex *Term
}

// infix has the forms that are not written f(x, y), with # for each argument.
var infix = map[Symbol]string{
	Empty: "□", Basic: "BASIC #", Join: "# JOIN #", Bind: "# BIND # AS #",
	Filter: "# FILTER #", Build: "# BUILD #", Union: "# UNION #",
	Construct: "CONSTRUCT # WHERE #", Select: "SELECT # WHERE #", Conselect: "CONSELECT #, # WHERE #",
	Configuration: "⟨#, #⟩", opGraphUnion: "(# ∪ #)",
}

func (n notation) formula(t, parent *Term) Formula {
	if n.name != nil {
		if name := n.name(t, parent); name != nil {
			return slices.Clone(name)
		}
	}
	args := make([]Formula, len(t.Args))
	for i, arg := range t.Args {
		args[i] = n.formula(arg, t)
	}
	f := spell(t, args)
	if parent != nil && parent.Symbol.isPattern() && t.Symbol.isPattern() && len(t.Args) > 1 {
		f = slices.Concat(mark("("), f, mark(")"))
	}
	if t == n.redex {
		for i := range f {
			f[i].Redex = true
		}
	}
	return f
}

func spell(t *Term, args []Formula) Formula {
	if form, ok := infix[t.Symbol]; ok && strings.Count(form, "#") == len(args) {
		return fill(form, args)
	}
	switch t.Symbol {
	case variable:
		return piece(Name, t.name)
	case Gr, Som, Exp, Var, Vars:
		return numbered(string(t.Symbol), t.value)
	case Solve:
		return slices.Concat(piece(Function, "Solve"), slices.Concat(args...))
	case opInitial, opEmpty:
		if len(args[0]) == 1 {
			return Formula{{Text: string(t.Symbol), Subscript: args[0].String(), Style: Name}}
		}
	case opRelational:
		return call("Gr", args)
	}
	return call(string(t.Symbol), args)
}

func call(function string, args []Formula) Formula {
	f := append(piece(Function, function), mark("(")...)
	for i, arg := range args {
		if i > 0 {
			f = append(f, mark(", ")...)
		}
		f = append(f, arg...)
	}
	return append(f, mark(")")...)
}

// fill puts arguments in the places of a form, whose capitals are keywords.
func fill(form string, args []Formula) Formula {
	var f Formula
	isCapital := func(r rune) bool { return 'A' <= r && r <= 'Z' }
	for i, between := range strings.Split(form, "#") {
		if i > 0 {
			f = append(f, args[i-1]...)
		}
		word := strings.TrimFunc(between, func(r rune) bool { return !isCapital(r) })
		before, after := between, ""
		if word != "" {
			before, after, _ = strings.Cut(between, word)
		}
		f = append(f, Piece{Text: before}, Piece{Text: word, Style: Keyword}, Piece{Text: after})
	}
	return slices.DeleteFunc(f, func(p Piece) bool { return p.Text == "" })
}
