// Package category provides the categories 𝒢_C(A) of Duval, Echahed and Prost,
// "On foundational aspects of RDF and SPARQL", §2: graphs on a set A of
// attributes, with the morphisms that fix a subset C of A.
//
// [Attributes] is A and [Fixed] is C. A [Graph] is a set of triples, and may
// hold isolated nodes as in the same authors' "Querying RDF Databases with
// Sub-CONSTRUCTs", Definition 2.1. Any label may stand in any position.
// [Morphisms] finds the morphisms between two graphs, [Match] the matches, and
// [Isomorphism] an isomorphism or the reason why there is none.
//
// Definitions cited by number alone are those of the first paper.
package category
