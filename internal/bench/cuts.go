package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// entrant is one program with its question.
type entrant struct {
	name      string
	reference string // the column of reference.tsv that holds its best known cuts
	on        func(*graph) func(seed int) outcome
}

func (b *bench) ours(name string, q question, flags string) entrant {
	e := entrant{name: name, reference: q.problem, on: func(g *graph) func(int) outcome { return b.solver(g, q, bare+flags) }}
	if q.problem == "partition" {
		e.reference = fmt.Sprint("record_k", q.parts)
	}
	return e
}

func (b *bench) theirs(p peer, q question) entrant {
	return entrant{p.name, fmt.Sprint("record_k", q.parts), func(g *graph) func(int) outcome { return b.runPeer(p, g, q) }}
}

// race runs all entrants on each graph, and prints their cuts and times. It compares
// each with the first, and with its stored reference in the first's time.
func (b *bench) race(title string, entrants []entrant) (overFirst, overStored []comparison) {
	columns := []string{"graph", "edges"}
	for _, e := range entrants {
		columns = append(columns, e.name)
	}
	b.table(title, columns...)
	overFirst, overStored = make([]comparison, len(entrants)), make([]comparison, len(entrants))
	overweight := false
	for _, g := range b.where(plain) {
		var programs []func(int) outcome
		for _, e := range entrants {
			programs = append(programs, e.on(g))
		}
		medians, cells := b.medians(programs...), []string{g.name, fmt.Sprint(g.size)}
		for i, o := range medians {
			overFirst[i].add(g, o, medians[0])
			overStored[i].addStored(g, o, entrants[i].reference, medians[0])
			cells, overweight = append(cells, o.cell()), overweight || o.overweight
		}
		b.row(cells...)
	}
	if overweight {
		must(fmt.Fprintln(b.out, "\n\\* With some seed, a part was heavier than allowed."))
	}
	return overFirst, overStored
}

// standings prints the comparisons of some entrants, unless all are empty.
func (b *bench) standings(title string, entrants []entrant, comparisons []comparison) {
	if slices.ContainsFunc(comparisons, func(c comparison) bool { return len(c) > 0 }) {
		b.summary(title, "cut")
		for i, e := range entrants {
			b.summarize(e.name, comparisons[i])
		}
	}
}

// cuts compares partitions with those of the peers.
func (b *bench) cuts() {
	if len(b.peers) == 0 {
		check(errors.New("none of the chosen peers is installed"))
	}
	overRival := map[string]comparison{}
	for _, parts := range b.parts {
		q := partition(parts)
		var entrants []entrant
		for _, p := range b.peers {
			entrants = append(entrants, b.theirs(p, q))
		}
		for _, effort := range b.efforts {
			entrants = append(entrants, b.ours("cutsql "+effort, q, "--effort "+effort))
		}
		title, base := fmt.Sprintf("k = %d, imbalance %g", parts, q.imbalance), entrants[0].name
		overBase, overRecord := b.race(title, entrants)
		b.standings(title+": cut and time over "+base, entrants[1:], overBase[1:])
		b.standings(title+": cut over the record, time over "+base, entrants, overRecord)
		for i, effort := range b.efforts {
			if rival := slices.IndexFunc(b.peers, func(p peer) bool { return p.name == rivalOf[effort] }); rival >= 0 {
				var all comparison
				for j, ours := range overBase[len(b.peers)+i] {
					all.add(ours.graph, ours.result, overBase[rival][j].result)
				}
				overRival[fmt.Sprint(effort, parts)], overRival[effort] = all, append(overRival[effort], all...)
			}
		}
	}
	b.summary("Each effort's cut and time over its rival's", "cut")
	for _, effort := range b.efforts {
		for _, parts := range b.parts {
			b.summarize(fmt.Sprintf("%s over %s, k = %d", effort, rivalOf[effort], parts), overRival[fmt.Sprint(effort, parts)])
		}
		b.summarize(fmt.Sprintf("%s over %s, every k", effort, rivalOf[effort]), overRival[effort])
	}
}

// rivalOf names the peer that each effort is meant to beat.
var rivalOf = map[string]string{"fast": "kaminpar-default", "default": "mtkahypar-quality", "strong": "mtkahypar-highest_quality"}

// sparse covers the problems that no peer solves.
func (b *bench) sparse() {
	entrants := []entrant{b.theirs(gpmetis, bisection())}
	for _, problem := range []string{"sparsest", "conductance", "balanced"} {
		for _, effort := range b.efforts {
			entrants = append(entrants, b.ours(problem+", "+effort, question{problem: problem}, "--effort "+effort))
		}
	}
	_, overStored := b.race("Sparse cuts, beside gpmetis's bisection", entrants)
	b.standings("Sparse cuts: cut over the reference, time over gpmetis's bisection", entrants[1:], overStored[1:])
}

// jtrees shows what the decomposition finds without local improvement.
func (b *bench) jtrees() {
	entrants := []entrant{
		b.theirs(gpmetis, bisection()),
		b.ours("k = 2", bisection(), "--no-refine"),
		b.ours("sparsest, tree", question{problem: "sparsest"}, "--no-refine --method tree"),
		b.ours("sparsest, flow", question{problem: "sparsest"}, "--no-refine --method flow"),
	}
	overMetis, overStored := b.race("J-trees alone, beside gpmetis's bisection", entrants)
	b.standings("J-trees alone: cut and time over gpmetis", entrants[1:2], overMetis[1:2])
	b.standings("J-trees alone: cut over the reference, time over gpmetis's bisection", entrants[2:], overStored[2:])
}

// bounds shows how tight the proofs are, and what they cost.
func (b *bench) bounds() {
	b.table("Proofs", "", "mean gap", "worst gap", "proven optimal", "mean time over the search's", "longer than the search and than 0.2 s")
	for _, effort := range slices.DeleteFunc(slices.Clone(b.efforts), func(e string) bool { return e == "fast" }) {
		for _, q := range []question{{problem: "sparsest"}, {problem: "conductance"}, {problem: "balanced"}, bisection(), partition(16)} {
			var gaps, costs ratios
			var dear []string
			optimal, name := 0, q.problem
			for _, g := range b.where(plain) {
				m := b.medians(b.solver(g, q, "--keep-jtrees 0 --effort "+effort), b.solver(g, q, bare+"--effort "+effort))
				proof := max(m[0].seconds-m[1].seconds, tick)
				gaps.add(m[0].gap, 1)
				if costs.add(proof, m[1].seconds); proof > max(m[1].seconds, 0.2) {
					dear = append(dear, fmt.Sprintf("%s (%.2f s, %.2f s)", g.name, proof, m[1].seconds))
				}
				if m[0].gap <= 1+1e-9 {
					optimal++
				}
			}
			if q.problem == "partition" {
				name = fmt.Sprint("k = ", q.parts)
			}
			b.row(name+", "+effort, gaps.mean(), gaps.worst(), fmt.Sprint(optimal), costs.mean(), strings.Join(dear, ", "))
		}
	}
}
