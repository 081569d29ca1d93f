package results

import (
	"fmt"
	"slices"
	"strings"
)

// A Format is a way to spell a table.
type Format uint8

// The formats. [JSON], [XML] and [TSV] can be read as well.
const (
	Table Format = iota // aligned, for a terminal
	CSV
	TSV
	JSON
	XML
	Markdown
	LaTeX // a tabular that needs no package
)

// Formats returns all the formats.
func Formats() []Format { return []Format{Table, CSV, TSV, JSON, XML, Markdown, LaTeX} }

// names returns the name of f, its media type, and its other spellings.
func (f Format) names() []string {
	switch f {
	case CSV:
		return []string{"csv", "text/csv"}
	case TSV:
		return []string{"tsv", "text/tab-separated-values"}
	case JSON:
		return []string{"json", "application/sparql-results+json", "srj", "application/json"}
	case XML:
		return []string{"xml", "application/sparql-results+xml", "srx", "application/xml", "text/xml"}
	case Markdown:
		return []string{"markdown", "text/markdown", "md"}
	case LaTeX:
		return []string{"latex", "application/x-latex", "tex"}
	}
	return []string{"table", "text/plain", "text", "txt"}
}

// String returns the name of f.
func (f Format) String() string { return f.names()[0] }

// MediaType returns the media type of f, without parameters.
func (f Format) MediaType() string { return f.names()[1] }

// ParseFormat returns the format that has this name, media type or file
// extension, in any case: "json", "application/sparql-results+json", ".srj".
func ParseFormat(name string) (Format, error) {
	var known []string
	for _, f := range Formats() {
		if slices.Contains(f.names(), strings.ToLower(strings.TrimPrefix(name, "."))) {
			return f, nil
		}
		known = append(known, f.String())
	}
	return 0, fmt.Errorf("found %q, expected a table format: %s", name, strings.Join(known, ", "))
}
