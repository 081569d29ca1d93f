package examples

import "strings"

// narrowing returns the examples of Duval, Echahed and Prost, "A Rule-based
// Operational Semantics of Graph Query Languages". Their queries are restated
// from its prose.
func narrowing() []Example {
	const source = "Duval, Echahed, Prost: A Rule-based Operational Semantics of Graph Query Languages, Example "
	const people = `
Alice   is Professor ; teaches Mathematics .
Bob     is Professor ; teaches Informatics .
Charlie is Student ;   studies Mathematics .
David   is Student ;   studies Mathematics .
Eric    is Student ;   studies Informatics .`
	university := file("data.graph", people)
	topics := file("expected.graph", `
Alice teaches _:z1 . Charlie studies _:z1 .
Alice teaches _:z2 . David   studies _:z2 .
Bob   teaches _:z3 . Eric    studies _:z3 .`)
	return []Example{{
		Name:   "narrowing-2",
		Title:  "A set of matches",
		Source: source + "2",
		Note:   "A pattern without a template gives its assignment table.",
		Query:  file("query.gral", "BASIC { ?p teaches ?t . ?s studies ?t }"),
		Data:   university,
		Table: table("?p | ?t | ?s",
			bare("Alice", "Mathematics", "Charlie"), bare("Alice", "Mathematics", "David"), bare("Bob", "Informatics", "Eric")),
		Figure: "derivation",
	}, {
		Name:   "narrowing-3",
		Title:  "A BUILD pattern",
		Source: source + "3",
		Note:   "?z is not in scope, so each of the three matches gets a fresh label for it.",
		Query: file("query.gral", `
BASIC { ?p teaches ?t . ?s studies ?t }
BUILD { ?p teaches ?z . ?s studies ?z }`),
		Data:   university,
		Graph:  topics,
		Figure: "high",
	}, {
		Name:   "narrowing-4",
		Title:  "A CONSTRUCT query",
		Source: source + "4",
		Note:   "The query is the pattern of Example 3, and its result is the image of the template.",
		Query: file("query.gral", `
CONSTRUCT { ?p teaches ?z . ?s studies ?z }
WHERE { ?p teaches ?t . ?s studies ?t }`),
		Data:   university,
		Graph:  topics,
		Figure: "derivation",
	}, {
		Name:   "narrowing-5",
		Title:  "A SELECT query",
		Source: source + "5",
		Note:   "SELECT builds Gr(S), with a fresh label for each row, and then drops that column.",
		Query:  file("query.gral", "SELECT ?p ?s\nWHERE { ?p teaches ?t . ?s studies ?t }"),
		Data:   university,
		Table:  table("?p | ?s", bare("Alice", "Charlie"), bare("Alice", "David"), bare("Bob", "Eric")),
		Figure: "derivation",
	}, {
		Name:   "narrowing-6",
		Title:  "A CONSELECT query",
		Source: source + "6",
		Note:   "One query gives a graph and a table. The table has a row for each match, so Alice comes twice.",
		Query: file("query.gral", `
CONSELECT ?p ?n, { ?s supervisedby ?p }
WHERE { ?p teaches ?t . ?s studies ?t
        BIND COUNT(?s BY ?p) AS ?n }`),
		Data:   university,
		Graph:  file("expected.graph", "Charlie supervisedby Alice .\nDavid supervisedby Alice .\nEric supervisedby Bob ."),
		Table:  table("?p | ?n", bare("Alice")+" | 2", bare("Alice")+" | 2", bare("Bob")+" | 1"),
		Figure: "derivation",
	}, {
		Name:   "narrowing-8",
		Title:  "A derivation: students who are interns",
		Source: source + "8",
		Note:   "The steps are r2 r9 r1 r10 r3 r9 r1 r10 r4. The right side matches the two triples that the left side adds, and adds two more.",
		Query: file("query.gral", `
({ ?x supervisedby ?p . ?p member ?l } BUILD { ?x member ?l })
JOIN
({ ?x member ?t . ?x is Student } BUILD { ?x is Intern })`),
		Data: file("data.graph", people+`
Alice member Lab1 .
Bob   member Lab2 .
David supervisedby Alice .
Eric  supervisedby Bob .`),
		Others: []File{file("added.graph", "David member Lab1 ; is Intern .\nEric  member Lab2 ; is Intern .")},
		Table:  table("?x | ?l", bare("David", "Lab1"), bare("Eric", "Lab2")),
		Figure: "derivation",
	}}
}

// bare makes a row of bare names, which the tab-separated format spells in full.
func bare(names ...string) string {
	return "<urn:poim:" + strings.Join(names, "> | <urn:poim:") + ">"
}
