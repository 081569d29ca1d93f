// Package narrowing is gql-narrowing, the calculus of Duval, Echahed and Prost,
// "A Rule-based Operational Semantics of Graph Query Languages", §4.
//
// The calculus is a term rewriter. [Rules] is its rewriting system, a [Term] is
// what it rewrites, and a [System] takes one step at a time in any [Algebra] of
// graphs and matches. The rules are reconstructed from the prose and the proofs
// of the paper.
//
// [Evaluate], [Derive] and [Compare] run it on the queries of package gral.
package narrowing
