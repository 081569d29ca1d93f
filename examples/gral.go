package examples

// gral returns the examples of Duval, Echahed and Prost, "Querying RDF
// Databases with Sub-CONSTRUCTs".
func gral() []Example {
	const source = "Duval, Echahed, Prost: Querying RDF Databases with Sub-CONSTRUCTs, Example "
	network := file("data.graph", `
auth1 publishes mes1 .  auth1 publishes mes2 .
auth2 publishes mes3 .  auth3 publishes mes4 .  auth3 publishes mes5 .
mes1 stampedAt date1 .  mes2 stampedAt date2 .
mes3 stampedAt date1 .  mes4 stampedAt date4 .  mes5 stampedAt date4 .
mes3 refersTo mes1 .  mes4 refersTo mes1 .  mes4 refersTo mes2 .
auth1 likes mes3 .  auth1 likes mes4 .  auth1 likes mes5 .
auth2 likes mes1 .  auth2 likes mes4 .`)
	return []Example{{
		Name:   "gral-4.1",
		Title:  "A basic pattern: who cites whom",
		Source: source + "4.1",
		Note:   "Three matches build two triples. The paper's query has cite where its result has cites.",
		Query: file("query.gral", `
CONSTRUCT { ?a1 cites ?a2 }
WHERE { ?a1 publishes ?m1 . ?m1 refersTo ?m2 . ?a2 publishes ?m2 }`),
		Data:   network,
		Graph:  file("expected.graph", "auth2 cites auth1 .\nauth3 cites auth1 ."),
		Figure: "high",
	}, {
		Name:   "gral-4.2",
		Title:  "An aggregate: the number of likes",
		Source: source + "4.2",
		Note:   "COUNT gives each of the five matches the value 5. The result is one isolated node.",
		Query: file("query.gral", `
CONSTRUCT { ?n }
WHERE { ?a likes ?m
        BIND COUNT(likes) AS ?n }`),
		Data:   network,
		Graph:  file("expected.graph", "5 ."),
		Figure: "algebra",
	}, {
		Name:   "gral-4.3",
		Title:  "An aggregate by group: likes per author",
		Source: source + "4.3",
		Note:   "BY groups the matches without collapsing them. The paper's filter has a1=a for ?a1=?a.",
		Query: file("query.gral", `
CONSTRUCT { ?a nb_of_likes ?n }
WHERE { ?a publishes ?m . ?a1 likes ?m
        FILTER (NOT(?a1=?a))
        BIND COUNT(likes BY ?a) AS ?n }`),
		Data:   network,
		Graph:  file("expected.graph", "auth1 nb_of_likes 1 .\nauth2 nb_of_likes 1 .\nauth3 nb_of_likes 3 ."),
		Figure: "algebra",
	}, {
		Name:   "gral-4.4",
		Title:  "A sub-CONSTRUCT: friends per author",
		Source: source + "4.4",
		Note:   "The inner CONSTRUCT forgets the messages, so COUNT counts friends.",
		Query: file("query.gral", `
CONSTRUCT { ?a1 nb_of_friends ?n }
WHERE {
  CONSTRUCT { ?a1 friend ?a2 }
  WHERE { ?a1 publishes ?m1 . ?a2 likes ?m1 .
          ?a2 publishes ?m2 . ?a1 likes ?m2 }
  BIND COUNT (friend BY ?a1) AS ?n }`),
		Data:   network,
		Graph:  file("expected.graph", "auth1 nb_of_friends 1 .\nauth2 nb_of_friends 1 ."),
		Figure: "algebra",
	}, {
		Name:   "gral-4.5",
		Title:  "A join that sees what was built",
		Source: source + "4.5",
		Note:   "The data has no friend triple: the right side of JOIN matches those that the left side built.",
		Query: file("query.gral", `
CONSTRUCT { ?a1 friend ?a2 }
WHERE {
  CONSTRUCT { ?a1 friend ?a2 } WHERE { ?a1 publishes ?m . ?a2 likes ?m }
  JOIN { ?a2 friend ?a1 } }`),
		Data:   network,
		Graph:  file("expected.graph", "auth1 friend auth2 .\nauth2 friend auth1 ."),
		Figure: "derivation",
	}, {
		Name:   "gral-4.6",
		Title:  "A union: a symmetric closure",
		Source: source + "4.6",
		Note:   "The right side of UNION reverses the triples that the left side built.",
		Query: file("query.gral", `
CONSTRUCT { ?a1 foo ?a2 } WHERE { ?a1 publishes ?m1 . ?a2 likes ?m1 }
UNION
CONSTRUCT { ?a1 foo ?a2 } WHERE { ?a2 foo ?a1 }`),
		Data: network,
		Graph: file("expected.graph", `
auth1 foo auth2, auth3 .
auth2 foo auth1, auth3 .
auth3 foo auth1, auth2 .`),
		Figure: "algebra",
	}, {
		Name:   "gral-4.7",
		Title:  "Fresh variables",
		Source: source + "4.7",
		Note:   "?r is not in the pattern, so each match gets its own, printed as a blank. The result is the table of the appendix.",
		Query: file("query.gral", `
CONSTRUCT { ?r author ?a . ?r date ?d }
WHERE { ?a publishes ?m . ?m stampedAt ?d }`),
		Data: network,
		Graph: file("expected.graph", `
_:r1 author auth1 ; date date1 .
_:r2 author auth1 ; date date2 .
_:r3 author auth2 ; date date1 .
_:r4 author auth3 ; date date4 .
_:r5 author auth3 ; date date4 .`),
		Figure: "high",
	}}
}
