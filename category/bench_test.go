package category_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/poimkit/poimkit/category"
	"github.com/poimkit/poimkit/lang/rdf"
)

// BenchmarkInterchangeableBlanks reports the time to find an isomorphism over the
// time to read the two graphs. Each has 20,000 blanks that nothing tells apart,
// listed in an order of its own.
func BenchmarkInterchangeableBlanks(b *testing.B) {
	const blanks = 20_000
	for _, shape := range []struct {
		name, line string
		blanks     int
	}{
		{"rows", "_:%[1]s%[2]d <urn:name> \"Bob\" .\n", 1},
		{"pairs", "_:%[1]s%[2]d <urn:knows> _:%[1]s%[2]dx .\n", 2},
	} {
		b.Run(shape.name, func(b *testing.B) {
			var texts [2]strings.Builder
			for side, letter := range []string{"b", "c"} {
				for _, i := range rand.New(rand.NewPCG(1, uint64(side))).Perm(blanks / shape.blanks) {
					fmt.Fprintf(&texts[side], shape.line, letter, i)
				}
			}
			var reading, deciding time.Duration
			for b.Loop() {
				a, start := category.NewAttributes(), time.Now()
				var graphs [2]*category.Graph
				for side := range graphs {
					d, err := rdf.Read(b.Context(), a, strings.NewReader(texts[side].String()), rdf.Options{Format: rdf.NTriples})
					if err != nil {
						b.Fatal(err)
					}
					graphs[side] = d.Default
				}
				read := time.Now()
				if _, err := category.Isomorphism(b.Context(), graphs[0], graphs[1], category.FixI()); err != nil {
					b.Fatal(err)
				}
				reading, deciding = reading+read.Sub(start), deciding+time.Since(read)
			}
			b.ReportMetric(deciding.Seconds()/reading.Seconds(), "iso/read")
			b.ReportMetric(deciding.Seconds()*1000/float64(b.N), "ms/iso")
		})
	}
}
