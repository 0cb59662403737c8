package checker_test

import (
	"bytes"
	"compress/flate"
	"encoding/binary"
	"go/build"
	"hash/crc32"
	"io"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/cutsql/cutsql/algorithms"
	"github.com/cutsql/cutsql/internal/checker"
)

var names = []string{"sparsest", "balanced", "conductance", "bisection", "partition", "s-t", "multiway", "two sets", "multicut", "mincut", "separator", "node cut"}

// example returns a problem of n nodes for the checker, and for the solver.
func example(name string, n int, random *rand.Rand) (p checker.Problem, problem algorithms.Problem) {
	quantities := []func() float64{
		func() float64 { return 1 },
		func() float64 { return float64(random.IntN(6)) },
		func() float64 { return float64(1+random.IntN(9)) / 10 },
		func() float64 { return math.Floor(math.Pow(2, 62*random.Float64())) },
		func() float64 { return math.Pow(10, 120*random.Float64()-60) },
	}
	capacity, weight, sum := quantities[random.IntN(5)], quantities[max(0, random.IntN(9)-4)], 0.0
	for v := range n {
		p.Weights = append(p.Weights, weight())
		sum += p.Weights[v]
	}
	for i := range n * (2 + random.IntN(3)) {
		p.Edges = append(p.Edges, checker.Edge{Src: int32(i % n), Dst: int32(random.IntN(n)), Capacity: capacity()})
	}
	node := func(i int) int32 { return int32(i % n) }
	switch name {
	case "sparsest":
		p.Kind, problem = checker.Sparsest, algorithms.Sparsest{}
	case "balanced":
		p.Kind, p.Balance, problem = checker.Sparsest, 1.0/3, algorithms.Balanced{Balance: 1.0 / 3}
	case "conductance":
		p.Kind, problem = checker.Conductance, algorithms.Conductance{}
	case "bisection", "partition":
		p.Kind, p.Parts = checker.Partition, map[string]int{"bisection": 2, "partition": 4}[name]
		p.Limit, problem = sum/float64(p.Parts)*1.25*(1+0x1p-50), algorithms.Partition{Parts: p.Parts, Imbalance: 0.25}
		if !slices.ContainsFunc(p.Weights, func(w float64) bool { return w != math.Trunc(w) }) {
			p.Limit = math.Floor(math.Ceil(sum/float64(p.Parts)) * 1.25)
		}
	case "s-t", "multiway":
		p.Kind, p.Terminals = checker.Multiway, [][]int32{{0, 1}, {2}}
		for l := 3; name == "multiway" && l < 5+n/10; l++ {
			p.Terminals = append(p.Terminals, []int32{node(l)})
		}
		problem = algorithms.Multiway{Terminals: p.Terminals}
	case "two sets", "multicut":
		p.Kind, p.Demands = checker.Multicut, []checker.Edge{{0, 2, 1}, {0, 3, 1}, {1, 2, 1}, {1, 3, 1}}
		for i := 0; name == "multicut" && i < n/3; i++ {
			p.Demands = append(p.Demands, checker.Edge{Src: node(4 + i), Dst: node(random.IntN(n)), Capacity: 1})
		}
		problem = algorithms.Multicut{Demands: converted(p.Demands)}
	case "mincut":
		p.Kind, problem = checker.MinCut, algorithms.MinCut{}
	case "separator":
		p.Kind, p.Balance, problem = checker.Separator, 0.4, algorithms.Separator{Balance: 0.4}
	case "node cut":
		p.Kind, p.Terminals = checker.Separator, [][]int32{{0, 1}, {2}}
		p.Edges = slices.DeleteFunc(p.Edges, func(e checker.Edge) bool { return max(e.Src, e.Dst) == 2 })
		problem = algorithms.Separator{Terminals: p.Terminals}
	}
	return p, problem
}

func converted(edges []checker.Edge) (list []algorithms.Edge) {
	for _, e := range edges {
		list = append(list, algorithms.Edge(e))
	}
	return list
}

// solved returns nil if no cut is allowed or none was found.
func solved(t *testing.T, p checker.Problem, problem algorithms.Problem) *algorithms.Result {
	g, err := algorithms.NewGraph(len(p.Weights), converted(p.Edges), p.Weights)
	if err != nil {
		t.Fatal(err)
	}
	solver, err := algorithms.NewSolver(g, algorithms.Options{KeepProof: true, Effort: algorithms.EffortFast, Threads: 1})
	if err != nil {
		t.Fatal(err)
	}
	result, err := solver.Solve(t.Context(), problem)
	if err != nil && strings.Contains(err.Error(), "internal error") {
		t.Fatal(err)
	}
	return result
}

func TestHonestBoundsPassAndRaisedOnesFail(t *testing.T) {
	for _, name := range names {
		certified := 0
		for seed := range uint64(120) {
			p, problem := example(name, []int{6, 9, 15, 19, 40, 150}[seed%6], rand.New(rand.NewPCG(seed, 1)))
			result := solved(t, p, problem)
			if result == nil {
				continue
			}
			if err := checker.Check(p, result.Certificate, result.LowerBound); err != nil {
				t.Errorf("%s, seed %d: %v", name, seed, err)
			}
			if raised := result.Cuts[0].Objective*(1+2*checker.Tolerance) + 1e-200; checker.Check(p, result.Certificate, raised) == nil {
				t.Errorf("%s, seed %d: %v passes as a bound, above a cut", name, seed, raised)
			}
			if result.Certificate != nil && result.LowerBound > 0 {
				certified++
			}
		}
		if certified < 35 {
			t.Errorf("%s: only %d bounds have a certificate", name, certified)
		}
	}
}

func opened(t *testing.T, certificate []byte) []byte {
	body, err := io.ReadAll(flate.NewReader(bytes.NewReader(certificate[6:])))
	if err != nil {
		t.Fatal(err)
	}
	return body
}

var packer, _ = flate.NewWriter(nil, flate.NoCompression)

// sealed makes a certificate with a right checksum.
func sealed(kind byte, body []byte) []byte {
	out := bytes.NewBuffer(append([]byte("CSQP\x01"), kind))
	packer.Reset(out)
	_, _ = packer.Write(body)
	_ = packer.Close()
	return binary.LittleEndian.AppendUint32(out.Bytes(), crc32.ChecksumIEEE(out.Bytes()))
}

func TestAlteredCertificatesProveNothingFalse(t *testing.T) {
	for _, name := range names {
		for seed := range uint64(8) {
			random := rand.New(rand.NewPCG(seed, 2))
			p, problem := example(name, 16+int(seed%2)*50, random)
			result := solved(t, p, problem)
			if result == nil || result.LowerBound == 0 {
				continue
			}
			whole, body, tooHigh := result.Certificate, opened(t, result.Certificate), result.Cuts[0].Objective*(1+2*checker.Tolerance)
			if err := checker.Check(p, sealed(whole[5], body), result.LowerBound); err != nil {
				t.Fatalf("%s, seed %d: sealed anew: %v", name, seed, err)
			}
			for range 30 {
				damaged, forged := slices.Clone(whole), slices.Clone(body)
				damaged[random.IntN(len(whole))] ^= 1 << random.IntN(8)
				forged[random.IntN(len(body))] = byte(random.IntN(1 << random.IntN(9)))
				for fault, err := range map[string]error{
					"a flipped bit":      checker.Check(p, damaged, result.LowerBound),
					"a lost end":         checker.Check(p, whole[:1+random.IntN(len(whole)-1)], result.LowerBound),
					"a shortened body":   checker.Check(p, sealed(whole[5], body[:random.IntN(len(body))]), result.LowerBound),
					"a lengthened body":  checker.Check(p, sealed(whole[5], append(slices.Clone(body), 0)), result.LowerBound),
					"a forged body":      checker.Check(p, sealed(whole[5], forged), tooHigh),
					"another kind's tag": checker.Check(p, sealed(byte(random.IntN(9)), body), tooHigh),
				} {
					if err == nil {
						t.Fatalf("%s, seed %d: %s passes", name, seed, fault)
					}
				}
			}
		}
	}
}

func TestADeclaredSizeAllocatesNothing(t *testing.T) {
	huge := binary.AppendUvarint(nil, math.MaxInt32)
	var before, after runtime.MemStats
	for _, name := range names {
		p, _ := example(name, 30, rand.New(rand.NewPCG(1, 3)))
		for kind := range byte(8) {
			for ones := range 6 {
				certificate := sealed(kind, slices.Concat(bytes.Repeat([]byte{1}, ones), huge, huge))
				runtime.ReadMemStats(&before)
				err := checker.Check(p, certificate, 1e70)
				if runtime.ReadMemStats(&after); err == nil || after.TotalAlloc-before.TotalAlloc > 1<<20 {
					t.Fatalf("%s, kind %d: %d bytes allocated, and the error is %v", name, kind, after.TotalAlloc-before.TotalAlloc, err)
				}
			}
		}
	}
}

func TestWholeNumbersLeaveNoTolerance(t *testing.T) {
	path := checker.Problem{Weights: []float64{1, 1, 1, 1, 1, 1, 1}, Parts: 2, Limit: 4}
	for v := range int32(6) {
		path.Edges = append(path.Edges, checker.Edge{Src: v, Dst: v + 1, Capacity: 2})
	}
	path.Demands = []checker.Edge{{0, 6, 3}, {5, 1, 4}}
	directed := path
	directed.Directed, directed.Demands = true, []checker.Edge{{0, 6, 3}, {1, 5, 6}}
	constrained := path
	constrained.Allowed = func(part []int32) bool { return part[0] == 1 && part[6] == 1 }
	for _, c := range []struct {
		p       checker.Problem
		kind    checker.Kind
		optimum float64
	}{
		{path, checker.Sparsest, 2.0 / 3}, {path, checker.Conductance, 2.0 / 10}, {path, checker.MinCut, 2}, {path, checker.Partition, 2},
		{path, checker.Demand, 2.0 / 7}, {directed, checker.Demand, 2.0 / 9}, {constrained, checker.Partition, 4},
	} {
		c.p.Kind = c.kind
		if err := checker.Check(c.p, nil, c.optimum); err != nil {
			t.Errorf("kind %d: %v", c.kind, err)
		}
		if checker.Check(c.p, nil, math.Nextafter(c.optimum, 9)) == nil {
			t.Errorf("kind %d: the next number after %v passes", c.kind, c.optimum)
		}
	}
}

func TestBadProblemsAreRefused(t *testing.T) {
	for name, spoil := range map[string]func(*checker.Problem){
		"kind":     func(p *checker.Problem) { p.Kind = 0 },
		"node":     func(p *checker.Problem) { p.Edges[0].Dst = 30 },
		"capacity": func(p *checker.Problem) { p.Edges[0].Capacity = math.NaN() },
		"weight":   func(p *checker.Problem) { p.Weights[0] = -1 },
		"terminal": func(p *checker.Problem) { p.Terminals[1][0] = 0 },
		"directed": func(p *checker.Problem) { p.Directed = true },
	} {
		p, _ := example("multiway", 30, rand.New(rand.NewPCG(1, 4)))
		if spoil(&p); checker.Check(p, nil, 0) == nil {
			t.Errorf("a bad %s passes", name)
		}
	}
}

func TestImportsOnlyTheStandardLibrary(t *testing.T) {
	own, err := build.ImportDir(".", 0)
	if err != nil || len(own.Imports) == 0 {
		t.Fatal(own, err)
	}
	for _, path := range own.Imports {
		if first, _, _ := strings.Cut(path, "/"); strings.Contains(first, ".") {
			t.Errorf("the checker imports %s", path)
		}
	}
}
