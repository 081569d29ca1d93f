// Package engine goes from inputs to an answer, a comparison, an explanation or
// a diagram, for the command and the playground alike. It joins the libraries
// and adds no semantics.
//
// It touches a file or the network only through the [Input] values and the
// options that it is given.
package engine

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"unicode/utf8"

	"github.com/poimkit/poimkit/lang"
)

// An Input is some data or a query.
type Input struct {
	// Name is shown in errors, and its extension tells the syntax.
	Name string
	// Base is for relative IRIs, unless the [Reading] has one.
	Base string
	// Graph, if set, is the IRI of the named graph that the data goes into.
	Graph string
	// Open gives the bytes.
	Open func() (io.ReadCloser, error)

	isText bool // UTF-8, whatever the encoding of files
}

// Text returns an input that is in memory.
func Text(name, text string) Input {
	return Input{Name: name, isText: true, Open: func() (io.ReadCloser, error) {
		return io.NopCloser(strings.NewReader(text)), nil
	}}
}

// File returns the input at a path.
func File(path string) Input {
	return Input{Name: path, Base: lang.FileIRI(path), Open: func() (io.ReadCloser, error) {
		if info, err := os.Stat(path); err == nil && info.IsDir() {
			return nil, &lang.Error{File: path, Message: "found a folder, expected a file"}
		}
		f, err := os.Open(path)
		if err != nil {
			return nil, openError(path, err)
		}
		return f, nil
	}}
}

func openError(path string, err error) error {
	e := &lang.Error{File: path, Message: "cannot be read: " + cmp.Or(errors.Unwrap(err), err).Error()}
	switch {
	case strings.Contains(path, "://"):
		e.Message = "found a URL, expected a file"
		e.Mend = "Nothing is fetched. Download the file, or query a SPARQL server with --endpoint."
	case strings.ContainsAny(path, "{}"):
		e.Message = "no such file"
		e.Mend = "If this is the query itself, put -e before it."
	case errors.Is(err, fs.ErrNotExist):
		e.Message = "no such file"
		if other := lookalike(path); other != "" {
			e.Mend = fmt.Sprintf("Did you mean %s?", other)
		}
	}
	return e
}

// lookalike finds a file whose name differs in case or in its extensions.
func lookalike(path string) string {
	dir, name := filepath.Split(path)
	stem, _, _ := strings.Cut(name, ".")
	entries, _ := os.ReadDir(cmp.Or(dir, "."))
	found := ""
	for _, entry := range entries {
		other, _, _ := strings.Cut(entry.Name(), ".")
		if strings.EqualFold(entry.Name(), name) {
			return dir + entry.Name()
		} else if found == "" && stem != "" && strings.EqualFold(other, stem) {
			found = dir + entry.Name()
		}
	}
	return found
}

// Buffered reads a query now, so that a fault in its file is told before the
// data is loaded. The input that it returns is in memory.
func (in Input) Buffered(encoding string) (Input, error) {
	text, err := in.text(encoding)
	buffered := Text(in.Name, text)
	buffered.Base = in.Base
	return buffered, err
}

// text reads a query. One encoding is named for all files, and is usually
// meant for old data, so a query that is plainly UTF-8 is read as such.
func (in Input) text(encoding string) (string, error) {
	r, err := in.Open()
	if err != nil {
		return "", err
	}
	defer func() { _ = r.Close() }()
	const most = 1 << 28 // so that a device or a data file given by mistake cannot fill the memory
	data, err := io.ReadAll(io.LimitReader(r, most+1))
	switch {
	case err != nil:
		return "", openError(in.Name, err)
	case len(data) > most:
		return "", &lang.Error{File: in.Name, Message: "found more than 256 MiB, expected a query", Mend: "Data goes after -d."}
	case in.isText || utf8.Valid(data) && utf8.RuneCount(data) < len(data):
		encoding = ""
	}
	return lang.Decode(in.Name, data, encoding)
}
