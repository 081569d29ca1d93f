package viz

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Look says how a diagram is drawn. The zero value is the default.
type Look struct {
	View  View
	Theme Theme

	// Width is the most that the figure may take, in points; 0 sets no bound.
	// The arrangement is chosen to fit, and only then scaled down.
	Width float64

	Arrows     bool // draw morphisms from node to node as well
	NoCaptions bool
	NoLegend   bool
}

// A View is a way to draw the graphs of a diagram.
type View uint8

// The views.
const (
	GraphView   View = iota // nodes and arrows
	TriplesView             // lists of triples, as in the papers
	SymbolsView             // the bare commutative diagram
)

// String returns the name that [ParseView] reads.
func (v View) String() string { return nameOf(v, "graph", "triples", "symbols") }

// ParseView reads "graph", "triples" or "symbols".
func ParseView(s string) (View, error) {
	return parseName("view", s, GraphView, TriplesView, SymbolsView)
}

// A Theme is a palette.
type Theme uint8

// The themes.
const (
	Colour Theme = iota // safe for colour-blind readers
	Mono                // black and grey
)

// String returns the name that [ParseTheme] reads.
func (t Theme) String() string { return nameOf(t, "colour", "mono") }

// ParseTheme reads "colour", "color" or "mono".
func ParseTheme(s string) (Theme, error) {
	if s == "color" {
		return Colour, nil
	}
	return parseName("theme", s, Colour, Mono)
}

// ParseWidth reads a length in mm, cm, in or pt, such as "122mm", as points.
func ParseWidth(s string) (float64, error) {
	const narrowest, widest = 10, 14400 // the widest page of a PDF
	for unit, points := range map[string]float64{"mm": 72 / 25.4, "cm": 72 / 2.54, "in": 72, "pt": 1} {
		number, ok := strings.CutSuffix(strings.TrimSpace(s), unit)
		n, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
		if !ok || err != nil {
			continue
		}
		if width := n * points; width >= narrowest && width <= widest {
			return width, nil
		}
		return 0, fmt.Errorf("the width %q is not between %dpt and %dpt", s, narrowest, widest)
	}
	return 0, fmt.Errorf("%q is not a width: expected a number with mm, cm, in or pt, as in 122mm", s)
}

func nameOf[T ~uint8](value T, names ...string) string {
	if int(value) < len(names) {
		return names[value]
	}
	return strconv.Itoa(int(value))
}

func parseName[T fmt.Stringer](what, s string, values ...T) (T, error) {
	names := make([]string, len(values))
	for i, v := range values {
		names[i] = v.String()
	}
	if i := slices.Index(names, s); i >= 0 {
		return values[i], nil
	}
	return values[0], fmt.Errorf("unknown %s %q: expected one of %s", what, s, strings.Join(names, ", "))
}
