package examples

// slides returns the examples of Duval, Echahed and Prost, "An Algebraic Graph
// Transformation Approach for RDF and SPARQL".
func slides() []Example {
	const source = "Duval, Echahed, Prost: An Algebraic Graph Transformation Approach for RDF and SPARQL (slides), "
	return []Example{{
		Name:   "slides-construct",
		Title:  "Six matches, four triples",
		Source: source + "the first query",
		Note:   "Three matches build Bob inh OX1, which the result holds once. The slides' Maths and Math are one name here.",
		Query: file("query.rq", `
CONSTRUCT { ?n inh ?z }
WHERE { ?x name ?n . ?x dpt ?d . ?d zip ?z }`),
		Generalized: true,
		Data: file("data.graph", `
_:a  name Alice ;   dpt CS .
_:b1 name Bob ;     dpt CS, Physics .
_:b2 name Bob ;     dpt CS, Math .
_:c  name Charlie ; dpt Math .
CS zip OX1 .
Physics zip OX1 .
Math zip OX2 .`),
		Graph: file("expected.graph", `
Alice inh OX1 .
Bob inh OX1, OX2 .
Charlie inh OX2 .`),
		Figure: "step",
	}, {
		Name:   "slides-high",
		Title:  "The high-level calculus",
		Source: source + "the high-level example",
		Note: "Each copy of the rule has its own blank; the slides print _:n1 twice in kK, and np for name. " +
			"The data is two names from the first query's.",
		Query: file("query.rq", `
CONSTRUCT { ?x name _:n }
WHERE { ?x name ?name }`),
		Generalized: true,
		Data: file("data.graph", `
_:a name Alice .
_:c name Charlie .`),
		Others: []File{
			file("kL.graph", "?x1 name ?name1 .\n?x2 name ?name2 ."),
			file("kK.graph", "?x1 name ?name1, _:n1 .\n?x2 name ?name2, _:n2 ."),
			file("kR.graph", "?x1 name _:n1 .\n?x2 name _:n2 ."),
		},
		Graph: file("expected.graph", `
_:a name _:n1 .
_:c name _:n2 .`),
		Figure: "high",
	}}
}
