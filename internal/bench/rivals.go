package main

import (
	"bytes"
	_ "embed"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
)

//go:embed rivals.py
var rivalDriver string

// rivalOutcome judges a peer's answer. One that breaks a rule is marked and not refused.
func rivalOutcome(g *graph, d deployment, seconds, parts string) outcome {
	o := outcome{seconds: must(strconv.ParseFloat(seconds, 64))}
	for field := range strings.FieldsSeq(parts) {
		o.part = append(o.part, int32(must(strconv.Atoi(field))))
	}
	var broken string
	o.objective, broken = d.judge(g, o.part)
	o.overweight = broken != ""
	return o
}

// metisOn returns gpmetis, with its options for sizes, weights and connected parts.
func (b *bench) metisOn(g *graph, d deployment) func(seed int) outcome {
	path, options := g.metis, []string{fmt.Sprintf("-ufactor=%.0f", 1000*deployImbalance)}
	if d.connected {
		options = append(options, "-contig")
	}
	if d.uneven() {
		var text bytes.Buffer
		for p, size := range d.sizes {
			fmt.Fprintln(&text, p, "=", size/sum(d.sizes))
		}
		options = append(options, "-tpwgts="+b.writeFile("sizes.txt", text.Bytes()))
	}
	if d.weights != nil {
		var text bytes.Buffer
		fmt.Fprintln(&text, g.nodes, g.size, "010", len(d.weights))
		for v, row := range strings.Split(string(must(os.ReadFile(g.metis))), "\n")[1 : g.nodes+1] {
			for _, weight := range d.weights {
				fmt.Fprintf(&text, "%.0f ", weight[v])
			}
			fmt.Fprintln(&text, row)
		}
		path = b.writeFile("weighted.graph", text.Bytes())
	}
	return func(seed int) outcome {
		output, _ := execute(exec.Command(gpmetis.name, slices.Concat(options, []string{fmt.Sprint("-seed=", seed), path, strconv.Itoa(len(d.sizes))})...))
		return rivalOutcome(g, d, gpmetis.find(metisClock, output)[1], string(must(os.ReadFile(fmt.Sprintf("%s.part.%d", path, len(d.sizes))))))
	}
}

func (b *bench) driver(arguments ...string) *exec.Cmd {
	return exec.Command(b.python, append([]string{b.writeFile("rivals.py", []byte(rivalDriver))}, arguments...)...)
}

// pythonOn returns METIS's separator, or Mt-KaHyPar with fixed nodes.
func (b *bench) pythonOn(g *graph, d deployment) func(seed int) outcome {
	rival, options := peer{name: "libmetis"}, []string{fmt.Sprint("--imbalance=", 1-2*separatorBalance)}
	if !d.separator {
		rival.name, options = "mtkahypar", []string{
			fmt.Sprint("--imbalance=", deployImbalance), fmt.Sprint("--parts=", len(d.sizes)), fmt.Sprint("--threads=", b.threads),
			"--fixed=" + b.writeFile("fixed.txt", []byte(strings.Trim(fmt.Sprint(d.fixed), "[]"))),
		}
	}
	return func(seed int) outcome {
		output, _ := execute(b.driver(append([]string{rival.name, "--graph=" + g.metis, fmt.Sprint("--seed=", seed)}, options...)...))
		answer := rival.find(driverAnswer, output)
		return rivalOutcome(g, d, answer[1], answer[2])
	}
}
