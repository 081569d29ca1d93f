package results

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"strconv"

	"github.com/poimkit/poimkit/category"
	"github.com/poimkit/poimkit/lang"
	"github.com/poimkit/poimkit/selectenc"
)

// Options change how a table is written.
type Options struct {
	// Prefixes abbreviate terms in [Table], [Markdown] and [LaTeX].
	Prefixes lang.Prefixes
	// Cardinality writes equal rows once, with their number in a last column.
	Cardinality bool
	// Limit bounds the distinct rows that Cardinality holds in memory; 0 is no
	// bound. More give a [*category.LimitError].
	Limit int
	// SpreadsheetSafe puts an apostrophe before each cell of [CSV] and [TSV]
	// that a spreadsheet would run as a formula.
	SpreadsheetSafe bool
}

// An encoder appends the parts of one table in one format.
type encoder interface {
	head(b []byte) []byte
	row(b []byte, cells []category.Term) ([]byte, error)
	tail(b []byte) []byte
}

// Write writes the rows of s as they come, and returns how many it wrote. After
// an error, w may hold the beginning of the table.
//
// A column may be named by any label, as in a table of morphisms. [JSON] and
// [XML] refuse a cell that holds a variable.
func Write(ctx context.Context, w io.Writer, s selectenc.Solutions, f Format, o Options) (rows int, err error) {
	const flushAt = 64 << 10
	if o.Cardinality {
		s = withCardinality(s, o.Limit)
	}
	e := newEncoder(s, f, o)
	b := e.head(nil)
	var failed error
	err = s.Each(ctx, func(cells []category.Term) bool {
		rows++
		if b, failed = e.row(b, cells); failed != nil {
			failed = fmt.Errorf("row %d cannot be written as %v: %w", rows, f, failed)
		} else if len(b) >= flushAt {
			_, failed = w.Write(b)
			b, failed = b[:0], cmp.Or(failed, ctx.Err())
		}
		return failed == nil
	})
	if err = cmp.Or(failed, err); err == nil {
		_, err = w.Write(e.tail(b))
	}
	return rows, err
}

func newEncoder(s selectenc.Solutions, f Format, o Options) encoder {
	switch f {
	case CSV:
		return &csvEncoder{a: s.A, columns: s.Columns, safe: o.SpreadsheetSafe}
	case TSV:
		return newTSVEncoder(s, o.SpreadsheetSafe)
	case JSON:
		return newJSONEncoder(s)
	case XML:
		return newXMLEncoder(s)
	case Markdown:
		return &markdownEncoder{newDisplay(s, o)}
	case LaTeX:
		return &latexEncoder{newDisplay(s, o)}
	}
	return &tableEncoder{display: newDisplay(s, o)}
}

// WriteBoolean writes the answer of an ASK. Formats that have no form for it
// get the word true or false on a line.
func WriteBoolean(w io.Writer, answer bool, f Format) error {
	text := strconv.FormatBool(answer)
	switch f {
	case JSON:
		text = `{"head":{},"boolean":` + text + "}\n"
	case XML:
		text = xmlStart + "  <head/>\n  <boolean>" + text + "</boolean>\n</sparql>\n"
	case CSV:
		text += "\r\n"
	default:
		text += "\n"
	}
	_, err := io.WriteString(w, text)
	return err
}

// columnName is the name of a column in CSV, JSON and XML.
func columnName(a *category.Attributes, column category.Term) string {
	if column.Kind() == category.Variable {
		return a.Text(column)
	}
	return a.Format(column)
}

func variableError(a *category.Attributes, t category.Term) error {
	return fmt.Errorf("it holds the variable %s, and the format has only RDF terms", a.Format(t))
}

// A byteSet marks the bytes that a format must look at.
type byteSet [4]uint64

// controlsAnd returns the set of the bytes below the space and of those in s.
func controlsAnd(s string) *byteSet {
	set := &byteSet{1<<' ' - 1}
	for _, c := range []byte(s) {
		set[c>>6] |= 1 << (c & 63)
	}
	return set
}

// span returns the number of bytes at the start of s that are not in the set.
func (set *byteSet) span(s string) int {
	for i := range len(s) {
		if set[s[i]>>6]>>(s[i]&63)&1 != 0 {
			return i
		}
	}
	return len(s)
}
