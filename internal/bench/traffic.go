package main

import (
	"cmp"
	_ "embed"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/parquet-go/parquet-go"
)

//go:embed lp.py
var linearProgram string

// lpError is how far from the optimum HiGHS's answer, or a stored one, may be.
const lpError = 1e-6

type rateRow struct {
	AtLeast float64 `parquet:"rate_at_least,optional"`
	AtMost  float64 `parquet:"rate_at_most,optional"`
}

// apart is the ratio of two rates, which must bracket the exact one.
func (r rateRow) apart(what string, exact float64) float64 {
	if r.AtLeast > exact*(1+lpError) || r.AtMost < exact*(1-lpError) {
		check(fmt.Errorf("%s: the rates are %g and %g, and the exact one %g", what, r.AtLeast, r.AtMost, exact))
	}
	return r.AtMost / r.AtLeast
}

// planned is a demand run's rows, with the median time of its whole process.
type planned struct {
	rateRow
	cost, costAtLeast, wall float64
	scenarios               []rateRow
}

// plan runs demand on the files that start with stem, with seed 1.
func (b *bench) plan(stem, flags string, more ...string) (p planned) {
	folder := filepath.Join(b.scratch, "results")
	more = append(more, "--edges", stem+".edges.csv.gz", "--out", folder)
	for _, table := range []string{"demands", "nodes"} {
		if path := stem + "." + table + ".csv.gz"; !slices.Contains(more, "--"+table) && exists(path) {
			more = append(more, "--"+table, path)
		}
	}
	p.wall = b.medians(func(int) (o outcome) {
		_, o.process = execute(b.command("--problem demand --keep-jtrees 0 "+flags, more...))
		return o
	})[0].wall
	best := must(parquet.ReadFile[struct {
		rateRow
		Cost    float64 `parquet:"upgrade_cost,optional"`
		AtLeast float64 `parquet:"upgrade_at_least,optional"`
	}](filepath.Join(folder, "cut_results.parquet")))[0]
	p.rateRow, p.cost, p.costAtLeast = best.rateRow, best.Cost, best.AtLeast
	p.scenarios = must(parquet.ReadFile[rateRow](filepath.Join(folder, "cut_scenarios.parquet")))
	return p
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// highs returns the exact rate of each matrix, and the solver's time for all.
func (b *bench) highs(stem string) (rates []float64, seconds float64) {
	output, _ := execute(exec.Command(b.python, b.writeFile("lp.py", []byte(linearProgram)), stem))
	for line := range strings.Lines(output) {
		var rate, took float64
		must(fmt.Sscan(line, &rate, &took))
		rates, seconds = append(rates, rate), seconds+took
	}
	return rates, seconds
}

const directed = "--direction directed "

// traffic compares rates and upgrades on directed networks with linear programs.
func (b *bench) traffic() {
	b.table("Directed networks", "network", "demands", "rates apart", "apart, strong", "seconds", "HiGHS", "times faster", "upgrade over least")
	var upgrades ratios
	for _, row := range readTable(filepath.Join(b.backbones, "reference.tsv")) {
		name, stem := row["name"], filepath.Join(b.backbones, row["name"])
		exact, seconds := b.highs(stem)
		usual, strong, upgrade := b.plan(stem, directed), b.plan(stem, directed+"--effort strong"), b.plan(stem, directed+"--upgrade-to "+row["target"])
		over := "–"
		if least, err := strconv.ParseFloat(row["least_added"], 64); err == nil {
			rateRow{upgrade.costAtLeast, upgrade.cost}.apart("the upgrade of "+name, least)
			upgrades.add(upgrade.cost, least)
			over = fmt.Sprintf("%.4f", upgrade.cost/least)
		}
		b.row(name, row["demands"], fmt.Sprintf("%.4f", usual.apart(name, exact[0])), fmt.Sprintf("%.5f", strong.apart(name, exact[0])),
			fmt.Sprintf("%.3f", usual.wall), fmt.Sprintf("%.2f", seconds), short(seconds/usual.wall), over)
	}
	b.row("geometric mean", "", "", "", "", "", "", upgrades.mean())
}

// scenarios times many matrices and failures beside one run, or beside a linear program for each.
func (b *bench) scenarios() {
	b.table("Scenarios", "case", "scenarios", "rates apart, ten worst", "rates apart, all", "seconds", "beside")
	for _, path := range must(filepath.Glob(filepath.Join(b.backbones, "*.rates.csv.gz"))) {
		stem := strings.TrimSuffix(path, ".rates.csv.gz")
		exact, seconds := b.highs(stem)
		p := b.plan(stem, directed+"--scenario-col scenario")
		for i, r := range p.scenarios {
			r.apart(stem, exact[i])
		}
		b.scenarioRow(filepath.Base(stem), p, short(seconds/p.wall)+" times faster than HiGHS")
	}
	for _, row := range readTable(filepath.Join(b.backbones, "reference.tsv")) {
		stem := filepath.Join(b.backbones, row["name"])
		one, p := b.plan(stem, directed), b.plan(stem, directed+"--fail links")
		if worst, err := strconv.ParseFloat(row["worst_other_failure"], 64); err == nil {
			routed := worstFirst(p.scenarios)
			if routed[0].apart(stem, worst); strconv.Itoa(len(p.scenarios)-len(routed)) != row["links_that_separate"] {
				check(fmt.Errorf("%s: %d failures separate a demand", stem, len(p.scenarios)-len(routed)))
			}
		}
		b.scenarioRow(row["name"]+", links fail", p, short(p.wall/one.wall)+" single runs")
	}
	for _, g := range b.where(func(g *graph) bool { return g.demands != nil && g.nodes > 10_000 }) {
		stem := filepath.Join(b.folder, g.name)
		one, p := b.plan(stem, ""), b.plan(stem, "--scenario-col scenario", "--demands", b.perturbed(g, 200))
		b.scenarioRow(g.name+", perturbed", p, short(p.wall/one.wall)+" single runs")
	}
}

// worstFirst sorts the scenarios in which every demand has a route.
func worstFirst(all []rateRow) []rateRow {
	routed := slices.DeleteFunc(slices.Clone(all), func(r rateRow) bool { return r.AtMost == 0 })
	slices.SortFunc(routed, func(a, b rateRow) int { return cmp.Compare(a.AtMost, b.AtMost) })
	return routed
}

func (b *bench) scenarioRow(name string, p planned, beside string) {
	routed := worstFirst(p.scenarios)
	ten := routed[:min(10, len(routed))]
	var worst, all ratios
	for i, r := range routed {
		if all.add(r.AtMost, r.AtLeast); i < len(ten) {
			worst.add(r.AtMost, r.AtLeast)
		} else if 1.01*r.AtLeast < ten[len(ten)-1].AtMost {
			check(fmt.Errorf("%s: a scenario with the rates %g and %g may be among the worst", name, r.AtLeast, r.AtMost))
		}
	}
	b.row(name, strconv.Itoa(len(p.scenarios)), worst.worst(), all.worst(), fmt.Sprintf("%.2f", p.wall), beside)
}

// perturbed writes matrices in which each node's demands, and then each pair's, are
// scaled by a log-normal factor with σ = 0.2.
func (b *bench) perturbed(g *graph, count int) string {
	type demand struct {
		Scenario int64   `parquet:"scenario"`
		Src      int64   `parquet:"src"`
		Dst      int64   `parquet:"dst"`
		Demand   float64 `parquet:"demand"`
	}
	random := rand.New(rand.NewPCG(1, 4))
	var all []demand
	for scenario := range int64(count) {
		atNode := make([]float64, g.nodes)
		for v := range atNode {
			atNode[v] = random.NormFloat64()
		}
		for _, d := range g.demands {
			all = append(all, demand{scenario, d.Src, d.Dst, d.Capacity * math.Exp(0.2*(atNode[d.Src]+atNode[d.Dst]+random.NormFloat64()))})
		}
	}
	path := filepath.Join(b.scratch, "matrices.parquet")
	check(parquet.WriteFile(path, all))
	return path
}
