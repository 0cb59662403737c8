package feed

import (
	"math"
	"strconv"
	"strings"

	"github.com/cutsql/cutsql/internal/rows"
)

// Sampler returns the first cells, about [Rows] of them, of each of a source's
// columns. It is called at most once for a source, and only where names leave a
// doubt. A column that it cannot read is empty, and a missing cell is "".
type Sampler func(names []string) [][]string

// profile is what the sample shows of one column.
type profile struct {
	cells    []string
	distinct map[string]bool
	numeric  bool // what it has is numbers
	idLike   bool // hardly a gap, and no fraction
	key      bool // no value recurs
	counter  bool // each value is the one above plus 1
}

func newProfile(cells []string) profile {
	p := profile{cells: make([]string, len(cells)), distinct: map[string]bool{}, counter: len(cells) > 1}
	filled, numbers, fractions := 0, 0, 0
	for i, cell := range cells {
		if x, ok := rows.ParseWhole([]byte(cell)); ok {
			cell = strconv.FormatInt(x, 10)
		}
		p.cells[i] = cell
		x := rows.ParseNumber([]byte(strings.Replace(cell, ",", ".", 1)))
		p.counter = p.counter && x == rows.ParseNumber([]byte(p.cells[0]))+float64(i)
		if cell == "" {
			continue
		}
		filled, p.distinct[cell] = filled+1, true
		if !math.IsNaN(x) {
			numbers++
			if x != math.Trunc(x) {
				fractions++
			}
		}
	}
	p.numeric, p.key = 10*numbers > 9*filled, len(p.distinct) == len(cells)
	p.idLike = 10*filled > 9*len(cells) && 10*fractions <= filled
	return p
}

// profile returns that of the source's own column; the zero value without a sample.
func (c *choice) profile(at int) *profile {
	if c.profiles == nil {
		c.profiles = make([]*profile, c.own)
		if c.Sample != nil {
			c.sample = c.Sample(c.names[:c.own])
		}
	}
	if c.profiles[at] == nil {
		if c.profiles[at] = (&profile{}); at < len(c.sample) && len(c.sample[at]) > 0 {
			*c.profiles[at] = newProfile(c.sample[at])
		}
	}
	return c.profiles[at]
}

// couldBeNumbers reports whether the sample, if there is one, has numbers in a column.
func (c *choice) couldBeNumbers(at int) bool {
	return c.Costly && c.profiles == nil || c.profile(at).numeric || c.sample == nil
}

// kinship is the evidence that two columns are the ends of edges.
type kinship struct {
	overlap float64 // the ids that both have, as a share of those that either has
	ids     int     // that either has
	loops   int
	graph   bool // both hold ids, in pairs that mostly differ and are mostly no loops
	wide    bool // both hold many ids, of which a sample need not share many
}

func (c *choice) kinship(ends [2]int) (k kinship) {
	a, b := c.profile(ends[0]), c.profile(ends[1])
	n, shared := min(len(a.cells), len(b.cells)), 0
	if !a.idLike || !b.idLike {
		return k
	}
	for id := range a.distinct {
		if b.distinct[id] {
			shared++
		}
	}
	pairs := map[[2]string]bool{}
	for i := range n {
		if pairs[[2]string{a.cells[i], b.cells[i]}] = true; a.cells[i] == b.cells[i] {
			k.loops++
		}
	}
	k.ids = len(a.distinct) + len(b.distinct) - shared
	k.overlap, k.graph = float64(shared)/float64(k.ids), 3*k.loops <= n && 4*len(pairs) >= n
	k.wide = shared > 0 && 16*min(len(a.distinct), len(b.distinct)) >= Rows
	return k
}

// shows reports whether the columns make a graph, with at least this overlap.
func (k kinship) shows(overlap float64) bool {
	return k.graph && k.overlap > 0 && (k.overlap >= overlap || k.wide)
}
