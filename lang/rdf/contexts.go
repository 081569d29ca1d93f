package rdf

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"strings"
	"time"

	"github.com/piprate/json-gold/ld"

	"github.com/poimkit/poimkit/lang"
)

const (
	maxFetches   = 64
	fetchTimeout = 30 * time.Second
)

// A contextLoader fetches over HTTP if that is allowed, and never opens a file.
type contextLoader struct {
	ctx     context.Context
	fetch   context.Context // of the document that is being loaded
	allowed bool
	loaded  map[string]*ld.RemoteDocument
	fetches int
	failed  string
	cause   error
}

func (l *contextLoader) LoadDocument(url string) (document *ld.RemoteDocument, err error) {
	switch document = l.loaded[url]; {
	case document != nil:
	case !l.allowed || !strings.HasPrefix(url, "http://") && !strings.HasPrefix(url, "https://"):
		err = errors.New("only http and https are fetched")
	default:
		var cancel func()
		l.fetch, cancel = context.WithTimeout(l.ctx, fetchTimeout)
		defer cancel()
		document, err = ld.NewDefaultDocumentLoader(&http.Client{Transport: l}).LoadDocument(url)
		l.loaded[url] = document
	}
	if err != nil {
		l.failed, l.cause = url, err
	}
	return document, err
}

func (l *contextLoader) RoundTrip(r *http.Request) (*http.Response, error) {
	if l.fetches++; l.fetches > maxFetches {
		return nil, fmt.Errorf("more than %d requests", maxFetches)
	}
	response, err := http.DefaultTransport.RoundTrip(r.WithContext(l.fetch))
	if err == nil {
		response.Body = http.MaxBytesReader(nil, response.Body, lang.DefaultMaxToken)
	}
	return response, err
}
