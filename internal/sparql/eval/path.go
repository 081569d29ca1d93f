package eval

import (
	"slices"

	"github.com/poimkit/poimkit/category"
	"github.com/poimkit/poimkit/internal/sparql/plan"
	"github.com/poimkit/poimkit/internal/sparql/syntax"
	"github.com/poimkit/poimkit/internal/tuples"
)

// A stride appends the nodes that a path leads to from x. It may repeat some.
type stride func(x category.Term, to []category.Term) []category.Term

func (f frame) stride(path *syntax.Path, backward bool) stride {
	switch path.Op {
	case syntax.Link:
		return f.edges(path.IRI, nil, backward)
	case syntax.Negated:
		var except []category.Term
		for _, link := range path.Parts {
			except = append(except, link.IRI)
		}
		return f.edges(category.None, except, backward)
	case syntax.Inverse:
		return f.stride(path.Parts[0], !backward)
	case syntax.Sequence, syntax.Alternative:
		parts := make([]stride, len(path.Parts))
		for i, part := range path.Parts {
			parts[i] = f.stride(part, backward)
		}
		if path.Op == syntax.Alternative {
			return alternative(parts)
		}
		if backward {
			slices.Reverse(parts)
		}
		return f.sequence(parts)
	}
	r := f.reach(path, backward)
	return func(x category.Term, to []category.Term) []category.Term { return append(to, r.from(x).Cells()...) }
}

func (f frame) edges(predicate category.Term, except []category.Term, backward bool) stride {
	return func(x category.Term, to []category.Term) []category.Term {
		s, o := x, category.None
		if backward {
			s, o = o, s
		}
		for t := range (*f.active).Find(s, predicate, o) {
			switch {
			case slices.Contains(except, t.P):
			case backward:
				to = append(to, t.S)
			default:
				to = append(to, t.O)
			}
		}
		return to
	}
}

func alternative(parts []stride) stride {
	return func(x category.Term, to []category.Term) []category.Term {
		for _, part := range parts {
			to = part(x, to)
		}
		return to
	}
}

// sequence joins on new variables, so it passes only through nodes of the graph.
func (f frame) sequence(parts []stride) stride {
	here, there := tuples.NewSet(1), tuples.NewSet(1)
	var buffer []category.Term
	return func(x category.Term, to []category.Term) []category.Term {
		if !(*f.active).HasNode(x) {
			return to
		}
		buffer = append(buffer[:0], x)
		here.Reset()
		here.Add(buffer)
		for _, part := range parts {
			there.Reset()
			for i := 0; i < here.Len() && f.awake(); i++ {
				buffer = part(here.Row(i)[0], buffer[:0])
				addAll(there, buffer)
			}
			here, there = there, here
		}
		return append(to, here.Cells()...)
	}
}

func addAll(set *tuples.Set, nodes []category.Term) {
	for i := range nodes {
		set.Add(nodes[i : i+1])
	}
}

// A reach finds the set of nodes that a repetition or a negated set leads to. It
// is ALP of §18.4, breadth first, and remembers its last answer.
type reach struct {
	frame
	step          stride
	zero, repeats bool

	graph  *category.Graph
	start  category.Term
	nodes  *tuples.Set
	buffer []category.Term
}

func (f frame) reach(path *syntax.Path, backward bool) *reach {
	r := &reach{frame: f, nodes: tuples.NewSet(1)}
	for ; path.Op == syntax.ZeroOrMore || path.Op == syntax.OneOrMore || path.Op == syntax.ZeroOrOne; path = path.Parts[0] {
		r.zero, r.repeats = r.zero || path.Op != syntax.OneOrMore, r.repeats || path.Op != syntax.ZeroOrOne
	}
	r.step = f.stride(path, backward)
	return r
}

func (r *reach) from(x category.Term) *tuples.Set {
	if x == r.start && r.graph == *r.active {
		return r.nodes
	}
	r.start, r.graph = x, *r.active
	r.nodes.Reset()
	if r.buffer = r.buffer[:0]; r.zero {
		r.buffer = append(r.buffer, x)
	}
	r.buffer = r.step(x, r.buffer)
	addAll(r.nodes, r.buffer)
	for i := 0; r.repeats && i < r.nodes.Len() && r.awake(); i++ {
		if y := r.nodes.Row(i)[0]; y != x {
			r.buffer = r.step(y, r.buffer[:0])
			addAll(r.nodes, r.buffer)
		}
	}
	return r.nodes
}

// An end of a path is a constant, or a cell of the row.
type end struct {
	value *category.Term
	// fixed reports whether it is a constant, if only by substitution. A path of
	// length zero matches any constant, but between variables only nodes (§18.4).
	fixed func() bool
}

func (f frame) end(x category.Term) end {
	if category.FixI().Has(x) {
		return end{&x, func() bool { return true }}
	}
	slot := f.plan.Slots[x]
	return end{&f.row[slot], func() bool { return f.substituted != nil && f.substituted[slot] != category.None }}
}

func (f frame) walk(s plan.Walk, next run) run {
	subject, object := f.end(s.Subject), f.end(s.Object)
	forward, backward := f.reach(s.Path.Path, false), f.reach(s.Path.Path, true)
	key, toConstant := make([]category.Term, 1), category.FixI().Has(s.Object)
	follow := func(r *reach, from, to *category.Term) bool {
		nodes := r.from(*from)
		if key[0] = *to; key[0] != category.None {
			return f.awake() && (nodes.Find(key) < 0 || next())
		}
		more := f.awake()
		for i := 0; more && i < nodes.Len(); i++ {
			*to = nodes.Row(i)[0]
			more = f.awake() && next()
		}
		*to = category.None
		return more
	}
	return func() bool {
		x, y, graph := *subject.value, *object.value, *f.active
		switch {
		case x == category.None && y == category.None:
			more := true
			for i, nodes := 0, graph.Nodes(); more && i < len(nodes); i++ {
				*subject.value = nodes[i]
				more = follow(forward, subject.value, object.value)
			}
			*subject.value = category.None
			return more
		case !subject.fixed() && !object.fixed() && !graph.HasNode(max(x, y)):
			return true
		case x == category.None || toConstant: // what a constant reaches is found once
			return follow(backward, object.value, subject.value)
		}
		return follow(forward, subject.value, object.value)
	}
}
