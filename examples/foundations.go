package examples

// foundations returns Examples 1 to 12 of Duval, Echahed and Prost, "On
// foundational aspects of RDF and SPARQL".
func foundations() []Example {
	const source = "Duval, Echahed, Prost: On foundational aspects of RDF and SPARQL, Example "
	var (
		byVariable = file("query.rq", `
CONSTRUCT { ?x vcard:FN ?name }
WHERE { ?x foaf:name ?name }`)
		byBlank = file("query.rq", `
CONSTRUCT { _:x vcard:FN ?name }
WHERE { _:x foaf:name ?name }`)
		freshCard = file("query.rq", `
CONSTRUCT { _:c vcard:FN ?name }
WHERE { ?x foaf:name ?name }`)
		namesOfFriends = file("query.rq", `
SELECT ?nameX ?nameY
WHERE {
  ?x foaf:knows ?y ; foaf:name ?nameX .
  ?y foaf:name ?nameY .
}`)

		alice = file("data.ttl", `
ex:a foaf:name "Alice" ; foaf:nick "Lissie" .`)
		aliceAndBob = file("data.ttl", `
ex:a foaf:name "Alice" ; foaf:nick "Lissie" .
ex:b foaf:name "Bob" ; foaf:nick "Bobby" .`)
		friends = file("data.ttl", `
_:a foaf:name "Alice" ; foaf:knows _:b, _:c, _:d .
_:b foaf:name "Bob" .
_:c foaf:name "Cathy" .
_:d foaf:name "Bob" .`)

		namedCard = file("expected.ttl", `ex:a vcard:FN "Alice" .`)
		blankCard = file("expected.ttl", `_:b vcard:FN "Alice" .`)
		twoCards  = file("expected.ttl", `
_:c1 vcard:FN "Alice" .
_:c2 vcard:FN "Bob" .`)
		pairsOfNames = table(`?nameX | ?nameY`, `"Alice" | "Bob"`, `"Alice" | "Bob"`, `"Alice" | "Cathy"`)
	)
	// Al knows the first label, and the second knows Bob.
	knows := func(name, first, second string) File {
		return file(name, "ex:Al foaf:knows "+first+" .\n"+second+" foaf:knows ex:Bob .")
	}
	return []Example{{
		Name:   "foundations-1",
		Title:  "Isomorphism depends on what is fixed",
		Source: source + "1",
		Note: "G1 and G2 are isomorphic when I is fixed, and not when IB is. Of G3 to G8, no two are when IBV is fixed, " +
			"and only G7 and G8 when IV is. When I is fixed the classes are {G3, G4} and {G5, G6, G7, G8}.",
		Data: knows("data.ttl", "_:b", "_:c"),
		Others: []File{
			knows("G1.graph", "_:b", "_:c"), knows("G2.graph", "_:c", "_:b"),
			knows("G3.graph", "_:b", "_:b"), knows("G4.graph", "?x", "?x"),
			knows("G5.graph", "_:b", "_:c"), knows("G6.graph", "?x", "?y"),
			knows("G7.graph", "?x", "_:b"), knows("G8.graph", "?x", "_:c"),
		},
		Figure: "graph",
	}, {
		Name:   "foundations-2",
		Title:  "The rule of a CONSTRUCT query",
		Source: source + "2",
		Note:   "K is the union of L and R. The data and the result are those of Example 4.",
		Query:  byVariable, Data: alice, Graph: namedCard,
		Others: []File{file("K.graph", `?x foaf:name ?name ; vcard:FN ?name .`)},
		Figure: "rule",
	}, {
		Name:   "foundations-3",
		Title:  "The blanks of R are renamed apart from those of L",
		Source: source + "3",
		Note:   "The query writes _:x twice and K holds two blanks. The data and the result are those of Example 5.",
		Query:  byBlank, Data: alice, Graph: blankCard,
		Others: []File{file("K.graph", `
_:x foaf:name ?name .
_:y vcard:FN ?name .`)},
		Figure: "rule",
	}, {
		Name:   "foundations-4",
		Title:  "One POIM step",
		Source: source + "4",
		Note:   "The pushout adds the new triple to G, giving D. The image H keeps that triple alone.",
		Query:  byVariable, Data: alice, Graph: namedCard,
		Others: []File{file("D.graph", `ex:a foaf:name "Alice" ; foaf:nick "Lissie" ; vcard:FN "Alice" .`)},
		Figure: "step",
	}, {
		Name:   "foundations-5",
		Title:  "One POIM step that makes a blank",
		Source: source + "5",
		Note:   "The blank of L matches ex:a as a variable would. The blank of R gives a new one.",
		Query:  byBlank, Data: alice, Graph: blankCard,
		Others: []File{file("D.graph", `
ex:a foaf:name "Alice" ; foaf:nick "Lissie" .
_:b vcard:FN "Alice" .`)},
		Figure: "step",
	}, {
		Name:   "foundations-6",
		Title:  "Two matches",
		Source: source + "6",
		Note:   "The result is the union of one local result for each match.",
		Query:  byVariable, Data: aliceAndBob,
		Others: []File{file("H1.graph", `ex:a vcard:FN "Alice" .`), file("H2.graph", `ex:b vcard:FN "Bob" .`)},
		Graph: file("expected.ttl", `
ex:a vcard:FN "Alice" .
ex:b vcard:FN "Bob" .`),
		Figure: "high",
	}, {
		Name:   "foundations-7",
		Title:  "A new blank for each match",
		Source: source + "7",
		Note:   "The template's one blank gives two in the result, by either calculus.",
		Query:  freshCard, Data: aliceAndBob, Graph: twoCards,
		Others: []File{file("H1.graph", `_:c vcard:FN "Alice" .`), file("H2.graph", `_:c vcard:FN "Bob" .`)},
		Figure: "compare",
	}, {
		Name:   "foundations-8",
		Title:  "The low-level calculus",
		Source: source + "8",
		Note:   "Each step runs on the image of its match. The coproduct keeps the two new blanks apart.",
		Query:  freshCard, Data: aliceAndBob, Graph: twoCards,
		Others: []File{
			file("G1.graph", `ex:a foaf:name "Alice" .`),
			file("D1.graph", "ex:a foaf:name \"Alice\" .\n_:c vcard:FN \"Alice\" ."),
			file("H1.graph", `_:c vcard:FN "Alice" .`),
			file("G2.graph", `ex:b foaf:name "Bob" .`),
			file("D2.graph", "ex:b foaf:name \"Bob\" .\n_:c vcard:FN \"Bob\" ."),
			file("H2.graph", `_:c vcard:FN "Bob" .`),
		},
		Figure: "low",
	}, {
		Name:   "foundations-9",
		Title:  "A blank of the data stays one blank",
		Source: source + "9",
		Note: "_:c reaches two local results, and the coproduct shares it because it comes from G. " +
			"The paper's acquaintanceof and acquaintanceOf are one IRI here.",
		Query: file("query.rq", `
CONSTRUCT { ?x rel:acquaintanceOf ?z }
WHERE { ?x foaf:knows ?y . ?y foaf:knows ?z }`),
		Data: file("data.ttl", `
ex:Alice foaf:knows ex:Bob .
ex:Bob foaf:knows _:c .
_:c foaf:knows ex:Alice .`),
		Others: []File{
			file("K.graph", "?x foaf:knows ?y ; rel:acquaintanceOf ?z .\n?y foaf:knows ?z ."),
			file("H1.graph", `ex:Alice rel:acquaintanceOf _:c .`),
			file("H2.graph", `_:c rel:acquaintanceOf ex:Bob .`),
			file("H3.graph", `ex:Bob rel:acquaintanceOf ex:Alice .`),
		},
		Graph: file("expected.ttl", `
ex:Alice rel:acquaintanceOf _:c .
_:c rel:acquaintanceOf ex:Bob .
ex:Bob rel:acquaintanceOf ex:Alice .`),
		Figure: "low",
	}, {
		Name:   "foundations-10",
		Title:  "SELECT as CONSTRUCT",
		Source: source + "10",
		Note: "A blank for each row lets a set of triples hold two equal rows. " +
			"The printed data gives two rows; _:d, a second friend named Bob, is added to give the printed three.",
		Query: namesOfFriends, Data: friends, Table: pairsOfNames,
		Others: []File{file("H.graph", `
_:l1 nameX "Alice" ; nameY "Bob" .
_:l2 nameX "Alice" ; nameY "Bob" .
_:l3 nameX "Alice" ; nameY "Cathy" .`)},
		Figure: "select",
	}, {
		Name:   "foundations-11",
		Title:  "A relational data graph and its multirelation",
		Source: source + "11",
		Note:   "The paper gives the graph and the table. The query is ours: it reads the rows back by matching Gr(S).",
		Query: file("query.rq", `
SELECT ?nameX ?nameY
WHERE { _:r nameX ?nameX ; nameY ?nameY }`),
		Generalized: true,
		Data: file("data.graph", `
_:l1 nameX "Alice" ; nameY "Bob" .
_:l2 nameX "Alice" ; nameY "Cathy" .
_:l3 nameX "Alice" ; nameY "Cathy" .`),
		Table:  table(`?nameX | ?nameY`, `"Alice" | "Bob"`, `"Alice" | "Cathy"`, `"Alice" | "Cathy"`),
		Figure: "graph",
	}, {
		Name:   "foundations-12",
		Title:  "The relational query graph Gr(S)",
		Source: source + "12",
		Note:   "Gr(S) is the right-hand side R of the rule. The query, the data and the result are those of Example 10.",
		Query:  namesOfFriends, Data: friends, Table: pairsOfNames,
		Others: []File{file("R.graph", `_:r nameX ?nameX ; nameY ?nameY .`)},
		Figure: "rule",
	}}
}
