package algorithms

import "github.com/cutsql/cutsql/algorithms/internal/ratio"

// Sparsest minimises u(C) / min(w(C), W − w(C)).
type Sparsest struct{}

func (Sparsest) define(s *Solver) (definition, error) {
	return plain(ratio.Sparsest(s.graph.arrays, s.ratioSettings()))
}

func (s *Solver) ratioSettings() ratio.Settings {
	return ratio.Settings{NoGame: s.options.Method == MethodTree, OnlyGame: s.options.Method == MethodFlow, Memo: &s.memo}
}
