package narrowing_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/poimkit/poimkit/category"
	"github.com/poimkit/poimkit/lang/gral"
	"github.com/poimkit/poimkit/lang/narrowing"
)

func ExampleDerive() {
	a := category.NewAttributes()
	g := category.NewGraph(a, []category.Triple{{S: a.IRI("urn:poim:Ann"), P: a.IRI("urn:poim:likes"), O: a.IRI("urn:poim:Bob")}})
	q, err := gral.Parse(a, []byte("CONSTRUCT { ?y likedBy ?x } WHERE { ?x likes ?y }"), gral.Options{})
	if err != nil {
		log.Fatal(err)
	}
	d, err := narrowing.Derive(context.Background(), q, g, 0)
	if err != nil {
		log.Fatal(err)
	}
	if err := d.WriteText(os.Stdout, 10); err != nil {
		log.Fatal(err)
	}
	// Output:
	// R1 = { ?y likedBy ?x }
	// L1 = { ?x likes ?y }
	//
	//     Solve_Q(CONSTRUCT R1 WHERE BASIC L1, G)
	//     ‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾
	// ⇝ step 1: r14 at Λ
	//     Display_C(R1, Solve⟨BASIC L1 BUILD R1, i_G⟩)
	//                   ‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾
	// ⇝ step 2: r9 at 2
	//     Display_C(R1, Solve_BU(Solve⟨BASIC L1, i_G⟩, R1))
	//                            ‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾
	// ⇝ step 3: r1 at 2.1
	//     Display_C(R1, Solve_BU(⟨□, m1⟩, R1))
	//                   ‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾
	//     m1 = Match(L1, G), with 1 match
	//       ?x   ?y
	//       Ann  Bob
	//
	// ⇝ step 4: r10 at 2
	//     Display_C(R1, ⟨□, m2⟩)
	//     ‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾
	//     m2 = Build(m1, R1), with 1 match
	//       ?y   ?x
	//       Bob  Ann
	//     G1 = G ∪ { Bob likedBy Ann }
	//
	// ⇝ step 5: r15 at Λ
	//     Print_C(R1, m2)
}

func ExampleRules() {
	for _, rule := range narrowing.Rules() {
		fmt.Println(rule)
	}
	// Output:
	// r0: Solve⟨□, m⟩ → ⟨□, ∅(Target(m))⟩
	// r1: Solve⟨BASIC L, m⟩ → ⟨□, Match(L, Target(m))⟩
	// r2: Solve⟨P1 JOIN P2, m⟩ → Solve_JL(Solve⟨P1, m⟩, P2)
	// r3: Solve_JL(⟨□, m⟩, P) → Solve_JR(m, Solve⟨P, m⟩)
	// r4: Solve_JR(m, ⟨□, m′⟩) → ⟨□, Join(m, m′)⟩
	// r5: Solve⟨P BIND e AS x, m⟩ → Solve_BI(Solve⟨P, m⟩, e, x)
	// r6: Solve_BI(⟨□, m⟩, e, x) → ⟨□, Bind(m, e, x)⟩
	// r7: Solve⟨P FILTER e, m⟩ → Solve_FR(Solve⟨P, m⟩, e)
	// r8: Solve_FR(⟨□, m⟩, e) → ⟨□, Filter(m, e)⟩
	// r9: Solve⟨P BUILD R, m⟩ → Solve_BU(Solve⟨P, m⟩, R)
	// r10: Solve_BU(⟨□, m⟩, R) → ⟨□, Build(m, R)⟩
	// r11: Solve⟨P1 UNION P2, m⟩ → Solve_UL(Solve⟨P1, m⟩, P2)
	// r12: Solve_UL(⟨□, m⟩, P) → Solve_UR(m, Solve⟨P, m⟩)
	// r13: Solve_UR(m, ⟨□, m′⟩) → ⟨□, Union(m, m′)⟩
	// r14: Solve_Q(CONSTRUCT R WHERE P, G) → Display_C(R, Solve⟨P BUILD R, i_G⟩)
	// r15: Display_C(R, ⟨□, m⟩) → Print_C(R, m)
	// r16: Solve_Q(SELECT S WHERE P, G) → Display_S(S, Solve⟨P BUILD Gr(S), i_G⟩)
	// r17: Display_S(S, ⟨□, m⟩) → Print_S(S, m)
	// r18: Solve_Q(CONSELECT S, R WHERE P, G) → Display_CS(S, R, Solve⟨P BUILD (Gr(S) ∪ R), i_G⟩)
	// r19: Display_CS(S, R, ⟨□, m⟩) → Print_CS(S, R, m)
}
