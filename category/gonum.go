package category

import (
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/formats/rdf"
	"gonum.org/v1/gonum/graph/iterator"
	"gonum.org/v1/gonum/graph/multi"
)

// ID makes a term a node for Gonum.
func (t Term) ID() int64 { return int64(t) }

// Directed is a graph as Gonum sees it, with its parallel edges apart or together.
type Directed interface {
	graph.DirectedMultigraph
	graph.Directed
}

// Multigraph returns a view of g for Gonum's algorithms. Its nodes are of type
// [Term]. Its lines are the triples, and the ID of a line is its predicate.
func (g *Graph) Multigraph() Directed { return multigraph{g} }

type multigraph struct{ g *Graph }

type line struct{ Triple }

func (l line) From() graph.Node         { return l.S }
func (l line) To() graph.Node           { return l.O }
func (l line) ID() int64                { return l.P.ID() }
func (l line) ReversedLine() graph.Line { return line{Triple{l.O, l.P, l.S}} }

func (m multigraph) has(id int64) bool { return Term(id).ID() == id && m.g.HasNode(Term(id)) }

func (m multigraph) Node(id int64) graph.Node {
	if !m.has(id) {
		return nil
	}
	return Term(id)
}

func (m multigraph) Nodes() graph.Nodes { return nodes(m.g.Nodes()) }

func (m multigraph) From(id int64) graph.Nodes {
	return m.neighbours(id, Term(id), None, func(t Triple) Term { return t.O })
}

func (m multigraph) To(id int64) graph.Nodes {
	return m.neighbours(id, None, Term(id), func(t Triple) Term { return t.S })
}

func (m multigraph) neighbours(id int64, s, o Term, end func(Triple) Term) graph.Nodes {
	var ends []Term
	if m.has(id) {
		for t := range m.g.Find(s, None, o) {
			ends = append(ends, end(t))
		}
	}
	slices.Sort(ends)
	return nodes(slices.Compact(ends))
}

func nodes(terms []Term) graph.Nodes {
	if len(terms) == 0 {
		return graph.Empty
	}
	ns := make([]graph.Node, len(terms))
	for i, t := range terms {
		ns[i] = t
	}
	return iterator.NewOrderedNodes(ns)
}

func (m multigraph) HasEdgeFromTo(u, v int64) bool {
	return m.has(u) && m.has(v) && m.g.Count(Term(u), None, Term(v)) > 0
}

func (m multigraph) HasEdgeBetween(u, v int64) bool {
	return m.HasEdgeFromTo(u, v) || m.HasEdgeFromTo(v, u)
}

func (m multigraph) Lines(u, v int64) graph.Lines {
	if !m.HasEdgeFromTo(u, v) {
		return graph.Empty
	}
	var lines []graph.Line
	for t := range m.g.Find(Term(u), None, Term(v)) {
		lines = append(lines, line{t})
	}
	return iterator.NewOrderedLines(lines)
}

func (m multigraph) Edge(u, v int64) graph.Edge {
	if !m.HasEdgeFromTo(u, v) {
		return nil
	}
	return multi.Edge{F: Term(u), T: Term(v), Lines: m.Lines(u, v)}
}

// Statements returns g for Gonum's rdf package, which has neither variables nor
// isolated nodes: a graph with either is refused.
func (g *Graph) Statements() ([]*rdf.Statement, error) {
	if isolated := g.Isolated(); len(isolated) > 0 {
		return nil, fmt.Errorf("statements cannot hold the isolated node %s", g.a.Format(isolated[0]))
	}
	terms := make(map[Term]rdf.Term, len(g.Labels()))
	for _, x := range g.Labels() {
		if x.Kind() == Variable {
			return nil, fmt.Errorf("statements cannot hold the variable %s", g.a.Format(x))
		}
		terms[x] = rdf.Term{Value: g.a.Format(x), UID: x.ID()}
	}
	statements := make([]*rdf.Statement, 0, g.Len())
	for t := range g.Triples() {
		statements = append(statements, &rdf.Statement{Subject: terms[t.S], Predicate: terms[t.P], Object: terms[t.O]})
	}
	return statements, nil
}

// FromStatements is the inverse of [Graph.Statements]. It refuses a statement
// of a named graph.
func FromStatements(a *Attributes, statements []*rdf.Statement) (*Graph, error) {
	triples := make([]Triple, len(statements))
	for i, s := range statements {
		if s.Label.Value != "" {
			return nil, fmt.Errorf("statement %d is in the named graph %s", i+1, s.Label.Value)
		}
		var terms [3]Term
		for j, t := range []rdf.Term{s.Subject, s.Predicate, s.Object} {
			text, qualifier, kind, err := t.Parts()
			switch {
			case err != nil:
				return nil, fmt.Errorf("statement %d: %s: %w", i+1, t.Value, err)
			case kind == rdf.IRI:
				terms[j] = a.IRI(text)
			case kind == rdf.Blank:
				terms[j] = a.Blank(text)
			case strings.HasPrefix(qualifier, "@"):
				terms[j] = a.LangLiteral(text, qualifier[1:])
			default:
				terms[j] = a.Literal(text, qualifier)
			}
		}
		triples[i] = Triple{terms[0], terms[1], terms[2]}
	}
	return NewGraph(a, triples), nil
}
