package narrowing

// A Rule rewrites the instances of its left side to those of its right side.
type Rule struct {
	Name        string
	Left, Right *Term
}

// Rules returns the rewriting system: r0 to r13 solve patterns (the paper's
// Figure 1), and r14 to r19 solve queries (Figure 2).
func Rules() []Rule {
	v := func(name string) *Term { return &Term{Symbol: variable, name: name} }
	P, P1, P2, L, R, G := v("P"), v("P_1"), v("P_2"), v("L"), v("R"), v("G")
	m, m2, e, x, S := v("m"), v("m′"), v("e"), v("x"), v("S")

	solve := func(P, m *Term) *Term { return Solve.Of(Configuration.Of(P, m)) } // Solve⟨P, m⟩
	done := func(m *Term) *Term { return Configuration.Of(Empty.Of(), m) }      // ⟨□, m⟩
	target, iG, GrS := opTarget.Of(m), opInitial.Of(G), opRelational.Of(S)

	return []Rule{
		{"r0", solve(Empty.Of(), m), done(opEmpty.Of(target))},
		{"r1", solve(Basic.Of(L), m), done(opMatch.Of(L, target))},

		{"r2", solve(Join.Of(P1, P2), m), SolveJL.Of(solve(P1, m), P2)},
		{"r3", SolveJL.Of(done(m), P), SolveJR.Of(m, solve(P, m))},
		{"r4", SolveJR.Of(m, done(m2)), done(opJoin.Of(m, m2))},

		{"r5", solve(Bind.Of(P, e, x), m), SolveBI.Of(solve(P, m), e, x)},
		{"r6", SolveBI.Of(done(m), e, x), done(opBind.Of(m, e, x))},

		{"r7", solve(Filter.Of(P, e), m), SolveFR.Of(solve(P, m), e)},
		{"r8", SolveFR.Of(done(m), e), done(opFilter.Of(m, e))},

		{"r9", solve(Build.Of(P, R), m), SolveBU.Of(solve(P, m), R)},
		{"r10", SolveBU.Of(done(m), R), done(opBuild.Of(m, R))},

		{"r11", solve(Union.Of(P1, P2), m), SolveUL.Of(solve(P1, m), P2)},
		{"r12", SolveUL.Of(done(m), P), SolveUR.Of(m, solve(P, m))},
		{"r13", SolveUR.Of(m, done(m2)), done(opUnion.Of(m, m2))},

		{"r14", SolveQ.Of(Construct.Of(R, P), G), DisplayC.Of(R, solve(Build.Of(P, R), iG))},
		{"r15", DisplayC.Of(R, done(m)), PrintC.Of(R, m)},

		{"r16", SolveQ.Of(Select.Of(S, P), G), DisplayS.Of(S, solve(Build.Of(P, GrS), iG))},
		{"r17", DisplayS.Of(S, done(m)), PrintS.Of(S, m)},

		{"r18", SolveQ.Of(Conselect.Of(S, R, P), G), DisplayCS.Of(S, R, solve(Build.Of(P, opGraphUnion.Of(GrS, R)), iG))},
		{"r19", DisplayCS.Of(S, R, done(m)), PrintCS.Of(S, R, m)},
	}
}

// String spells the rule as "r1: Solve⟨BASIC L, m⟩ → ⟨□, Match(L, Target(m))⟩".
func (r Rule) String() string { return r.Name + ": " + r.Left.String() + " → " + r.Right.String() }
