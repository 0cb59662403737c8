package algorithms

import (
	"math"
	"math/big"
	"slices"
)

// simplex maximises objective · x subject to rows · x ≤ limits and x ≥ 0, in exact
// arithmetic by Bland's rule. No limit is negative. It returns +Inf if unbounded.
func simplex(objective []float64, rows [][]float64, limits []float64) float64 {
	n, m := len(objective), len(rows)
	var table [][]*big.Rat // the objective last; in each row, the limit last
	for i, row := range append(rows, objective) {
		cells := make([]*big.Rat, n+1)
		for j, x := range append(slices.Clip(row), append(slices.Clip(limits), 0)[i]) {
			if cells[j] = new(big.Rat).SetFloat64(x); i == m {
				cells[j].Neg(cells[j])
			}
		}
		table = append(table, cells)
	}
	name := make([]int, n+m) // of the variable of each column, and then of each row
	for i := range name {
		name[i] = i
	}
	for {
		in, out := -1, -1
		for j := range n {
			if table[m][j].Sign() < 0 && (in < 0 || name[j] < name[in]) {
				in = j
			}
		}
		if in < 0 {
			optimum, _ := table[m][n].Float64()
			return optimum
		}
		var least *big.Rat
		for i := range m {
			if table[i][in].Sign() > 0 {
				ratio := new(big.Rat).Quo(table[i][n], table[i][in])
				if out < 0 || ratio.Cmp(least) < 0 || ratio.Cmp(least) == 0 && name[n+i] < name[n+out] {
					out, least = i, ratio
				}
			}
		}
		if out < 0 {
			return math.Inf(1)
		}
		pivot(table, out, in)
		name[in], name[n+out] = name[n+out], name[in]
	}
}

func pivot(table [][]*big.Rat, out, in int) {
	by := table[out][in]
	table[out][in] = big.NewRat(1, 1)
	for _, cell := range table[out] {
		cell.Quo(cell, by)
	}
	for i, row := range table {
		if factor := row[in]; i != out && factor.Sign() != 0 {
			row[in] = new(big.Rat)
			for j, cell := range row {
				cell.Sub(cell, new(big.Rat).Mul(factor, table[out][j]))
			}
		}
	}
}

// paths lists the links of every simple path for a demand.
func (n network) paths(d Edge) (all [][]int) {
	var walk func(at int32, seen int, links []int)
	walk = func(at int32, seen int, links []int) {
		if at == d.Dst {
			all = append(all, slices.Clone(links))
			return
		}
		for e, l := range n.links {
			next := l.Src + l.Dst - at
			if (l.Src == at || l.Dst == at && !n.directed) && seen>>next&1 == 0 && (at == d.Src || !slices.Contains(n.closed, at)) {
				walk(next, seen|1<<next, append(links, e))
			}
		}
	}
	walk(d.Src, 1<<d.Src, nil)
	return all
}

// exactRate solves the maximum concurrent flow, with a variable for each path.
func (n network) exactRate() float64 {
	rows, limits := make([][]float64, len(n.links)+len(n.demands)), make([]float64, len(n.links)+len(n.demands))
	var objective []float64
	column := func(gain float64) {
		objective = append(objective, gain)
		for i := range rows {
			rows[i] = append(rows[i], 0)
		}
	}
	column(1)
	for e, l := range n.links {
		limits[e] = l.Capacity
	}
	for k, d := range n.demands {
		rows[len(n.links)+k][0] = d.Capacity
		for _, path := range n.paths(d) {
			column(0)
			rows[len(n.links)+k][len(objective)-1] = -1
			for _, e := range path {
				rows[e][len(objective)-1] = 1
			}
		}
	}
	return simplex(objective, rows, limits)
}

// exactUpgrade solves the dual of the cheapest upgrade, with a price for each link
// and a distance for each demand.
func (n network) exactUpgrade(rate float64, costs []Edge) float64 {
	m := len(n.links)
	objective := make([]float64, m+len(n.demands))
	var rows [][]float64
	var limits []float64
	for e, l := range n.links {
		row := make([]float64, len(objective))
		objective[e], row[e] = -l.Capacity, 1
		rows, limits = append(rows, row), append(limits, costs[e].Capacity)
	}
	for k, d := range n.demands {
		objective[m+k] = rate * d.Capacity
		for _, path := range n.paths(d) {
			row := make([]float64, len(objective))
			row[m+k] = 1
			for _, e := range path {
				row[e] = -1
			}
			rows, limits = append(rows, row), append(limits, 0)
		}
	}
	return simplex(objective, rows, limits)
}
