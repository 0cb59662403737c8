package textin

// plainMETIS reads the plain lines of a METIS file without node weights, on all threads.
type plainMETIS struct {
	*metis
	plainLines
	found []metisRun
}

// metisRun is what some lines hold.
type metisRun struct {
	cells   []int32 // a row for each edge
	lines   []int32 // of each row, from 0
	balance uint64
	valid   bool // if not, the lines are read again one by one, for the error
}

// read passes on the lines from that of node u, and returns the node at which it stopped.
func (p *plainMETIS) read(u int64) (int64, error) {
	width := 2
	if p.capacities {
		width++
	}
	for runs := p.ahead(); runs != nil; runs = p.ahead() {
		offset := u - runs[0].first
		p.found = append(p.found, make([]metisRun, max(0, len(runs)-len(p.found)))...)
		p.pool.Each(len(runs), func(i int) { p.found[i].collect(&runs[i], runs[i].first+offset, p.nodes, width-1) })
		for i := range runs {
			run, found := &runs[i], &p.found[i]
			if !found.valid {
				p.resume = max(p.resume, run.first+int64(len(run.ends)))
				return u, nil
			}
			if err := p.edges.Numerals(p.metis.ctx, found.cells, width, func(row int) int64 { return run.first + int64(found.lines[row]) }); err != nil {
				return u, err
			}
			// An edge stands on the lines of both its nodes, or the file is refused.
			for line, end := range run.ends {
				if end > 0 && (line == 0 || end > run.ends[line-1]) {
					p.mark(u + int64(line))
				}
			}
			p.take(run)
			u, p.arcs, p.balance = u+int64(len(run.ends)), p.arcs+int64(len(run.values)/(width-1)), p.balance+found.balance
		}
	}
	return u, nil
}

// collect lists the edges on lines from that of node first, with so many numbers to a neighbour.
func (r *metisRun) collect(run *numerals, first, nodes int64, stride int) {
	cells, lines, balance, from := r.cells[:0], r.lines[:0], uint64(0), 0
	if r.valid = false; first+int64(len(run.ends))-1 > nodes {
		return
	}
	for line, end := range run.ends {
		u := first + int64(line)
		if (int(end)-from)%stride != 0 {
			return
		}
		for ; from < int(end); from += stride {
			v, capacity := int64(run.values[from]), 1.0
			if v < 1 || v > nodes || v == u {
				return
			}
			if stride > 1 {
				capacity = float64(run.values[from+1])
			}
			if balance += mirror(u, v, capacity); u < v {
				if cells, lines = append(cells, int32(u), int32(v)), append(lines, int32(line)); stride > 1 {
					cells = append(cells, run.values[from+1])
				}
			}
		}
	}
	*r = metisRun{cells, lines, balance, true}
}
