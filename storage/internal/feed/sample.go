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
	rising   bool // each value is a number, and above the one before
	counter  bool // by exactly 1
}

func newProfile(cells []string) profile {
	p := profile{cells: make([]string, len(cells)), distinct: map[string]bool{}, rising: len(cells) > 1, counter: len(cells) > 1}
	filled, numbers, fractions, last := 0, 0, 0, math.Inf(-1)
	for i, cell := range cells {
		if x, ok := rows.ParseWhole([]byte(cell)); ok {
			cell = strconv.FormatInt(x, 10)
		}
		p.cells[i] = cell
		x := rows.ParseNumber([]byte(strings.Replace(cell, ",", ".", 1)))
		p.rising, p.counter, last = p.rising && x > last, p.counter && (i == 0 || x == last+1), x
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
