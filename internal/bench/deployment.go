package main

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/parquet-go/parquet-go"
)

// The limits of every deployment.
const (
	deployImbalance  = 0.03
	deployMaxMoved   = 0.1
	separatorBalance = 0.4
)

// deployment is a partition under constraints, or a separator.
type deployment struct {
	sizes        []float64
	weights      [][]float64 // whole numbers; nil for all 1
	fixed, start []int32     // -1 for no part
	connected    bool
	separator    bool
}

func ones(n int) []float64 { return slices.Repeat([]float64{1}, n) }

func even(parts int) deployment { return deployment{sizes: ones(parts)} }

func (d deployment) uneven() bool { return slices.Min(d.sizes) < slices.Max(d.sizes) }

// relaxed keeps the number of parts and the first weight.
func (d deployment) relaxed() deployment {
	return deployment{sizes: ones(len(d.sizes)), weights: d.weights[:min(1, len(d.weights))]}
}

// judge recomputes the objective, and names a rule that the result breaks.
func (d deployment) judge(g *graph, part []int32) (objective float64, broken string) {
	parts := len(d.sizes)
	if d.separator {
		parts++
	}
	if len(part) != g.nodes || slices.Min(part) < 0 || int(slices.Max(part)) >= parts {
		check(fmt.Errorf("a result does not put each node of %s in one of %d parts", g.name, parts))
	}
	require := func(holds bool, rule string) {
		if !holds {
			broken = rule
		}
	}
	if d.separator {
		size := append(sizes(part), 0, 0)
		require(max(size[0], size[1]) <= (1-separatorBalance)*float64(g.nodes)+1e-6, "no side is overweight")
		for e := range g.edges {
			require(part[e.Src]+part[e.Dst] != 1, "no edge joins the sides")
		}
		return size[2], broken
	}
	weights := d.weights
	if weights == nil {
		weights = [][]float64{ones(g.nodes)}
	}
	for _, weight := range weights {
		held := make([]float64, parts)
		for v, w := range weight {
			held[part[v]] += w
		}
		for p, w := range held {
			limit := (1 + deployImbalance) * math.Ceil(sum(held)*d.sizes[p]/sum(d.sizes))
			require(w > 0 && w <= limit+1e-6, "parts are neither empty nor overweight")
		}
	}
	moved := 0.0
	for v, own := range part {
		require(d.fixed == nil || d.fixed[v] < 0 || d.fixed[v] == own, "fixed nodes stay")
		if d.start != nil && d.start[v] != own {
			moved += weights[0][v]
		}
	}
	require(moved <= deployMaxMoved*sum(weights[0])+1e-6, "few nodes move")
	require(!d.connected || pieces(g, part) == parts, "parts are connected")
	return crossing(g.edges, part), broken
}

func sum(values []float64) (total float64) {
	for _, x := range values {
		total += x
	}
	return total
}

// pieces counts the connected pieces of all parts.
func pieces(g *graph, part []int32) (count int) {
	neighbours, seen := g.neighbours(), make([]bool, g.nodes)
	for first := range seen {
		if seen[first] {
			continue
		}
		count, seen[first] = count+1, true
		for queue := []int64{int64(first)}; len(queue) > 0; queue = queue[1:] {
			for _, u := range neighbours[queue[0]] {
				if !seen[u] && part[u] == part[first] {
					seen[u], queue = true, append(queue, u)
				}
			}
		}
	}
	return count
}

// deployFlags says the deployment on cutsql's command line.
func (b *bench) deployFlags(d deployment) []string {
	if d.separator {
		return []string{"--problem", "separator", "--balance", fmt.Sprint(separatorBalance)}
	}
	flags := []string{"--problem", "partition", "--imbalance", fmt.Sprint(deployImbalance)}
	if d.uneven() {
		flags = append(flags, "--part-sizes", strings.ReplaceAll(strings.Trim(fmt.Sprint(d.sizes), "[]"), " ", ","))
	} else {
		flags = append(flags, "--parts", strconv.Itoa(len(d.sizes)))
	}
	if d.connected {
		flags = append(flags, "--connected")
	}
	assignment := func(part []int32) string {
		text := bytes.NewBufferString("node,part\n")
		for v, p := range part {
			if p >= 0 {
				fmt.Fprintf(text, "%d,%d\n", v, p)
			}
		}
		return b.writeFile("assignment.csv", text.Bytes())
	}
	if d.fixed != nil {
		flags = append(flags, "--fixed", assignment(d.fixed))
	} else if d.start != nil {
		flags = append(flags, "--start", assignment(d.start), "--max-moved", fmt.Sprint(deployMaxMoved))
	}
	if d.weights != nil {
		text := bytes.NewBufferString("node")
		for i := range d.weights {
			fmt.Fprint(text, ",w", i)
			flags = append(flags, "--weight-col", fmt.Sprint("w", i))
		}
		for v := range d.weights[0] {
			fmt.Fprint(text, "\n", v)
			for _, weight := range d.weights {
				fmt.Fprint(text, ",", weight[v])
			}
		}
		flags = append(flags, "--nodes", b.writeFile("nodes.csv", append(text.Bytes(), '\n')))
	}
	return flags
}

// deploy returns cutsql as a program for medians. A result that breaks a rule ends the benchmark.
func (b *bench) deploy(g *graph, d deployment) func(seed int) outcome {
	return func(seed int) outcome {
		folder := filepath.Join(b.scratch, "results")
		check(os.RemoveAll(folder))
		execute(b.command(bare, append(b.deployFlags(d), "--seed", strconv.Itoa(seed), "--edges", g.parquet, "--out", folder)...))
		result := must(parquet.ReadFile[struct {
			Objective float64 `parquet:"objective"`
			Seconds   float64 `parquet:"seconds"`
		}](filepath.Join(folder, "cut_results.parquet")))[0]
		part := slices.Repeat([]int32{-1}, g.nodes)
		for _, member := range must(parquet.ReadFile[struct {
			Node int64 `parquet:"node"`
			Part int64 `parquet:"part"`
		}](filepath.Join(folder, "cut_members.parquet"))) {
			part[member.Node] = int32(member.Part)
		}
		objective, broken := d.judge(g, part)
		if broken != "" {
			check(fmt.Errorf("a result on %s breaks the rule that %s", g.name, broken))
		} else if objective != result.Objective {
			check(fmt.Errorf("a result on %s is %g, but stored as %g", g.name, objective, result.Objective))
		}
		return outcome{objective: objective, seconds: result.Seconds, part: part}
	}
}
