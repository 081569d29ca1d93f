package examples

import "strings"

// lecture returns the examples of Krötzsch, "Knowledge Graphs, Lecture 6:
// SPARQL Semantics".
func lecture() []Example {
	const (
		source  = "Krötzsch: Knowledge Graphs, Lecture 6: SPARQL Semantics, "
		ourData = " The lecture gives no data, so the data and the result are ours."
	)
	films := file("data.ttl", `
eg:Arrival eg:actorRole eg:aux1, eg:aux2 .
eg:aux1 eg:actor eg:Adams ; eg:character "Louise Banks" .
eg:aux2 eg:actor eg:Renner ; eg:character "Ian Donnelly" .
eg:Gravity eg:actorRole [ eg:actor eg:Bullock ; eg:character "Ryan Stone" ] .`)
	couples := file("data.ttl", `
eg:Ann eg:birthdate "1970-03-01T00:00:00"^^xsd:dateTime ; eg:spouse eg:Ben .
eg:Ben eg:birthdate "1970-11-20T00:00:00"^^xsd:dateTime .
eg:Cleo eg:birthdate "1981-06-15T00:00:00"^^xsd:dateTime ; eg:spouse eg:Ben .
eg:Dan eg:birthdate "1981-02-09T00:00:00"^^xsd:dateTime ; eg:civilPartner eg:Cleo .`)
	// The tab-separated format has no prefixes: <Ann> stands for eg:Ann.
	rows := func(lines ...string) File {
		t := table(lines...)
		t.Text = strings.ReplaceAll(t.Text, "<", "<http://example.org/")
		return t
	}
	return []Example{{
		Name:   "lecture-p1",
		Title:  "Without blanks each solution counts once",
		Source: source + "pattern P1",
		Note:   "Every label of the pattern that is not fixed is a variable, so a match is a solution.",
		Query: file("query.rq", `
SELECT ?film ?ar ?person
WHERE { ?film eg:actorRole ?ar . ?ar eg:actor ?person }`),
		Data:   films,
		Table:  rows(`?film | ?ar | ?person`, `<Arrival> | <aux1> | <Adams>`, `<Arrival> | <aux2> | <Renner>`, `<Gravity> | _:1 | <Bullock>`),
		Figure: "select",
	}, {
		Name:   "lecture-p2",
		Title:  "A blank acts as a variable that is projected away",
		Source: source + "pattern P2",
		Note:   "The three matches of P1 remain, without the column ?ar.",
		Query: file("query.rq", `
SELECT *
WHERE { ?film eg:actorRole [ eg:actor ?person ] }`),
		Data:   films,
		Table:  rows(`?film | ?person`, `<Arrival> | <Adams>`, `<Arrival> | <Renner>`, `<Gravity> | <Bullock>`),
		Figure: "select",
	}, {
		Name:   "lecture-p3",
		Title:  "Blanks multiply a solution",
		Source: source + "pattern P3",
		Note:   "Two matches agree on ?film, so eg:Arrival has cardinality 2.",
		Query: file("query.rq", `
SELECT *
WHERE { ?film eg:actorRole [ eg:actor [] ] }`),
		Data:   films,
		Table:  rows(`?film`, `<Arrival>`, `<Arrival>`, `<Gravity>`),
		Figure: "select",
	}, {
		Name:   "lecture-6.11",
		Title:  "A filter inside OPTIONAL",
		Source: source + "Example 6.11",
		Note:   "The filter is the condition of the LeftJoin, so every person stays." + ourData,
		Query: file("query.rq", `
SELECT ?person ?spouse
WHERE {
  ?person eg:birthdate ?bd .
  OPTIONAL {
    ?person eg:spouse ?spouse .
    ?spouse eg:birthdate ?bd2 .
    FILTER (year(?bd) = year(?bd2))
  }
}`),
		Data:   couples,
		Table:  rows(`?person | ?spouse`, `<Ann> | <Ben>`, `<Ben> | `, `<Cleo> | `, `<Dan> | `),
		Figure: "algebra",
	}, {
		Name:   "lecture-6.12",
		Title:  "A filter after OPTIONAL",
		Source: source + "Example 6.12",
		Note:   "The filter applies after the LeftJoin, so only spouses born in one year stay." + ourData,
		Query: file("query.rq", `
SELECT ?person ?spouse
WHERE {
  { ?person eg:birthdate ?bd .
    OPTIONAL {
      ?person eg:spouse ?spouse .
      ?spouse eg:birthdate ?bd2 .
    }
  }
  FILTER (year(?bd) = year(?bd2))
}`),
		Data:   couples,
		Table:  rows(`?person | ?spouse`, `<Ann> | <Ben>`),
		Figure: "algebra",
	}, {
		Name:   "lecture-6.14",
		Title:  "From a pattern to its algebra",
		Source: source + "Example 6.14",
		Note:   "The pattern is LeftJoin(BGP, Join(Union(BGP, BGP), BGP), condition)." + ourData,
		Query: file("query.rq", `
SELECT ?person ?s
WHERE {
  ?person eg:birthdate ?bd .
  OPTIONAL {
    { ?person eg:spouse ?s } UNION { ?person eg:civilPartner ?s }
    { ?s eg:birthdate ?bd2 . }
    FILTER (year(?bd) = year(?bd2))
  }
}`),
		Data:   couples,
		Table:  rows(`?person | ?s`, `<Ann> | <Ben>`, `<Ben> | `, `<Cleo> | `, `<Dan> | <Cleo>`),
		Figure: "algebra",
	}, {
		Name:   "lecture-6.15",
		Title:  "The scope of OPTIONAL and UNION",
		Source: source + "Example 6.15",
		Note:   "This is the form with all its braces: the short one is not valid in SPARQL 1.1. The triple patterns are ours." + ourData,
		Query: file("query.rq", `
SELECT ?person ?spouse ?partner ?next
WHERE {
  { { ?person eg:spouse ?spouse } OPTIONAL { ?partner eg:civilPartner ?person } }
  UNION { ?person eg:civilPartner ?partner }
  OPTIONAL { ?partner eg:spouse ?next }
}`),
		Data: couples,
		Table: rows(`?person | ?spouse | ?partner | ?next`,
			`<Ann> | <Ben> | <Ann> | <Ben>`, `<Ann> | <Ben> | <Cleo> | <Ben>`,
			`<Cleo> | <Ben> | <Dan> | `, `<Dan> |  | <Cleo> | <Ben>`),
		Figure: "algebra",
	}}
}
