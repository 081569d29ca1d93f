package construct_test

import (
	"runtime/debug"
	"testing"
	"time"

	"github.com/poimkit/poimkit/construct"
)

// BenchmarkGrowth reports the time of 100,000 matches over that of 10,000, with
// a blank in the template. Linear growth gives 10.
func BenchmarkGrowth(b *testing.B) {
	runs := map[string]func(construct.Problem) error{"compare": func(p construct.Problem) error {
		_, err := construct.Compare(b.Context(), p)
		return err
	}}
	for _, c := range calculi() {
		runs[c.String()] = func(p construct.Problem) error {
			_, err := c.Run(b.Context(), p)
			return err
		}
	}
	for _, name := range []string{"high", "low", "direct", "compare"} {
		b.Run(name, func(b *testing.B) {
			small, large := names(10_000), names(100_000)
			var spent [2]time.Duration
			for b.Loop() {
				// Ten small runs, so that both sizes do the same work.
				for i := range 11 {
					g, size := small, i/10
					if size == 1 {
						g = large
					}
					p := problem(b, "?x name ?n", "_:c FN ?n . _:c of ?x", g.On(g.Attributes().Fork()))
					debug.FreeOSMemory() // or a small run would find its pages left by the large one
					start := time.Now()
					if err := runs[name](p); err != nil {
						b.Fatal(err)
					}
					spent[size] += time.Since(start)
				}
			}
			b.ReportMetric(10*spent[1].Seconds()/spent[0].Seconds(), "100k/10k")
			b.ReportMetric(spent[1].Seconds()*1000/float64(b.N), "ms/100k")
		})
	}
}
