// Package results writes the answers of SELECT and ASK, and reads them.
//
// [CSV], [TSV], [JSON] and [XML] are the formats of the W3C's "SPARQL 1.1 Query
// Results" recommendations. [Table], [Markdown] and [LaTeX] are for people:
// they spell terms as Turtle does, and no term can act as markup in them.
// Rows are streamed in both directions.
package results
