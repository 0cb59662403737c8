package main

import (
	"fmt"
	"slices"
)

// tick is the resolution of gpmetis's clock, in seconds. A shorter time counts as one tick.
const tick = 0.001

// comparison sets a program against a base, graph by graph. A graph enters with
// its cut and its time or not at all, so their means cover the same graphs.
type comparison []pairing

type pairing struct {
	graph        *graph
	result, base outcome
}

func (c *comparison) add(g *graph, result, base outcome) { *c = append(*c, pairing{g, result, base}) }

// addStored sets the cut against a column of the reference table, and the time
// against a program that was run. It leaves out a graph with no such cell.
func (c *comparison) addStored(g *graph, result outcome, column string, timed outcome) {
	if cut := g.reference[column]; cut > 0 {
		c.add(g, result, outcome{objective: cut, seconds: timed.seconds})
	}
}

var classes = []struct {
	name  string
	holds func(*graph) bool
}{
	{"all", func(*graph) bool { return true }},
	{"under 100,000 edges", func(g *graph) bool { return g.size < largeEdges }},
	{"from 100,000 edges", (*graph).large},
	{"from a million edges", (*graph).huge},
}

// summary starts a table for summarize, whose first figure has the given name.
func (b *bench) summary(title, figure string) {
	b.table(title+" (geometric means)", "", "graphs", "count", figure, "time", "worst "+figure, "worst time")
}

// summarize prints a row for each class that has a graph.
func (b *bench) summarize(name string, c comparison) {
	if slices.ContainsFunc(c, func(p pairing) bool { return p.result.overweight }) {
		name += " *"
	}
	for _, class := range classes {
		var cut, time ratios
		for _, p := range c {
			if class.holds(p.graph) {
				cut.add(p.result.objective, p.base.objective)
				time.add(max(p.result.seconds, tick), max(p.base.seconds, tick))
			}
		}
		if len(cut) > 0 {
			b.row(name, class.name, fmt.Sprint(len(cut)), cut.mean(), time.mean(), cut.worst(), time.worst())
		}
	}
}

// cell gives an outcome's own figures.
func (o outcome) cell() string {
	text := fmt.Sprintf("%.7g in %.0f ms", o.objective, 1000*o.seconds)
	if o.overweight {
		text += " *"
	}
	return text
}
