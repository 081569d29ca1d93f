// Package gral is the graph query language of Duval, Echahed and Prost,
// "Querying RDF Databases with Sub-CONSTRUCTs", with the additions of their
// "A Rule-based Operational Semantics of Graph Query Languages". Numbers such as
// Definition 2.8 refer to the first paper, and those such as Definition 12 to
// the second.
//
// The value of a pattern is a set of matches X ⇒ G, held in a
// [category.Matches] without two equal rows. Its target G grows as patterns
// build, and later patterns see what was built. [Merge], [Restrict] and [Extend]
// are the primitive operations on such sets, and an [Algebra] has the derived
// ones. [Parse] reads a query, and [Query.Evaluate] evaluates it directly;
// package narrowing gets the same result by rewriting.
package gral
