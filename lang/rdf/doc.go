// Package rdf reads and writes graphs and datasets: Turtle, N-Triples, TriG,
// N-Quads, RDF/XML and JSON-LD as the W3C defines them, and the notation of the
// papers, which widens Turtle with bare names, variables, any label in any
// position, and isolated nodes.
//
// [ReadFile] and [Read] read one file, and a [Loader] merges several. [Write] and
// [WriteGraph] write them, and a [Writer] writes a stream. The same input gives
// the same terms in the same order, and the same bytes out, on any number of cores.
package rdf
