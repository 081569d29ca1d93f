// Package viz says what a figure shows. A [Diagram] holds graphs, tables and
// text on a grid, with morphisms between them; package render lays it out and
// writes it as SVG, PDF, PNG, TikZ or DOT.
//
// [Step], [High], [Low], [Compare], [Select], [Rule], [Graph], [Morphism],
// [Pushout], [Coproduct], [Algebra] and [Derivation] build the usual diagrams.
// Any other is written as a literal, and [Diagram.Commutes] checks it.
//
// A diagram holds the true graphs and morphisms, however large. A panel may
// show only part of its graph, and the figure then counts what it leaves out.
package viz
