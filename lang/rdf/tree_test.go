package rdf_test

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/piprate/json-gold/ld"

	"github.com/poimkit/poimkit/category"
	"github.com/poimkit/poimkit/lang/rdf"
)

const tourPrologue = `BASE <http://example.org/library/> PREFIX ex: <http://example.org/ns#>
	PREFIX rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> `

func TestRDFXML(t *testing.T) {
	a := category.NewAttributes()
	want := read(t, a, "want.ttl", tourPrologue+`
		<book/1> a ex:Book ; ex:note "one two\nthree" ; ex:title "Les Misérables"@fr ; ex:pages 1463 ;
		ex:blurb 'A <ex:b xmlns:ex="http://example.org/ns#" a="&lt;" z="1">long</ex:b> book'^^rdf:XMLLiteral ;
		ex:author [ ex:knows _:juliette ] ; ex:parts ( ex:Fantine ) ; rdf:_1 "<first>" .`)
	text := fixture(t, "tour.rdf")
	same(t, read(t, a, "tour.rdf", text), want)
	latin := strings.NewReplacer(`"1.0"`, `"1.0" encoding="ISO-8859-1"`, "é", "\xE9").Replace(text)
	same(t, read(t, a, "latin.rdf", latin), want)
}

func TestTreesLongerThanTheirHead(t *testing.T) {
	const n = 3000
	var xml, json strings.Builder
	for i := range n {
		fmt.Fprintf(&xml, "<A r:about='x:%d'><p>é</p></A>\n", i)
		fmt.Fprintf(&json, `{"@id": "x:%d", "@type": "x:A", "x:p": "\u00e9"},`, i)
	}
	a := category.NewAttributes()
	d := read(t, a, "a.rdf", xmlHead+xml.String()+"</r:RDF>")
	if same(t, d, read(t, a, "a.jsonld", "["+json.String()+"{}]")); d.Len() != 2*n {
		t.Errorf("got %d triples, want %d", d.Len(), 2*n)
	}
}

func TestJSONLD(t *testing.T) {
	a := category.NewAttributes()
	d := read(t, a, "tour.jsonld", fixture(t, "tour.jsonld"))
	same(t, d, read(t, a, "want.trig", tourPrologue+`
		<book/1> a ex:Book ; ex:title "Les Misérables"@fr ; ex:pages 1463 ; ex:price 1.25E1 ; ex:inPrint true ;
		ex:serial 9007199254740993 ; ex:parts ( ex:Fantine ( "x" ) ) ; ex:extra '{"a":"<","b":[1,null]}'^^rdf:JSON ; ex:source ex:g .
		_:juliette ex:reads <book/1> .
		ex:g { _:juliette ex:name "Juliette" }`))
	if len(d.Prefixes) != 1 || d.Prefixes["ex"] != "http://example.org/ns#" {
		t.Errorf("got the prefixes %v", d.Prefixes)
	}
}

func TestJSONLDAgainstJSONGold(t *testing.T) {
	for _, name := range []string{"tour.ttl", "tour.trig", "tour.rdf"} {
		a := category.NewAttributes()
		d := read(t, a, name, strings.ReplaceAll(fixture(t, name), "en-GB", "en"))
		document, err := ld.DocumentFromReader(strings.NewReader(write(t, d, rdf.JSONLD)))
		if err != nil {
			t.Fatal(err)
		}
		options := ld.NewJsonLdOptions("")
		options.Format = "application/n-quads"
		quads, err := ld.NewJsonLdProcessor().ToRDF(document, options)
		if err != nil {
			t.Fatal(err)
		}
		same(t, read(t, a, "gold.nq", quads.(string)), d)
	}
}

func TestRemoteContextsAreFetchedOnlyWhenAllowed(t *testing.T) {
	var requests atomic.Int32
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if requests.Add(1); r.URL.Path != "/context" {
			http.NotFound(w, r)
			return
		}
		fmt.Fprint(w, `{"@context": {"name": "x:name"}}`)
	}))
	defer server.Close()
	document := func(context string) string { return `{"@context": "` + context + `", "@id": "x:a", "name": "Al"}` }

	refused(t, document(server.URL+"/context"), rdf.Options{}, "1:14: found the remote context", "--remote-contexts")
	if requests.Load() != 0 {
		t.Fatal("the context was fetched")
	}
	allowed := rdf.Options{RemoteContexts: true}
	d, err := parse(category.NewAttributes(), document(server.URL+"/context"), allowed)
	if err != nil || d.Default.String() != `{ <x:a> <x:name> "Al" }` {
		t.Fatal(d, err)
	}
	refused(t, document(server.URL+"/absent"), allowed, "1:14: found that <"+server.URL+"/absent> cannot be loaded", "")
	refused(t, document("testdata/tour.jsonld"), allowed, "1:14: found that <testdata/tour.jsonld> cannot be loaded (only http", "")
}
