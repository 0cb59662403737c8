package main

import (
	_ "embed"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

//go:embed peers.py
var driver string

// peer is another partitioner, with one of its presets.
type peer struct {
	name           string
	module, preset string // of a Python package; gpmetis has neither
}

var gpmetis = peer{name: "gpmetis"}

var allPeers = []peer{
	gpmetis,
	{"kaminpar-default", "kaminpar", "default"},
	{"kaminpar-strong", "kaminpar", "strong"},
	{"mtkahypar-default", "mtkahypar", "default"},
	{"mtkahypar-quality", "mtkahypar", "quality"},
	{"mtkahypar-highest_quality", "mtkahypar", "highest_quality"},
	{"kahip-strong", "kahip", "strong"},
}

var (
	metisClock   = regexp.MustCompile(`Partitioning:\s+([\d.]+)`)
	driverAnswer = regexp.MustCompile(`(?m)^seconds (\S+) partition (.*)$`)
)

func peerNames() (names []string) {
	for _, p := range allPeers {
		names = append(names, p.name)
	}
	return names
}

// installed returns those of the named peers that can run, and says which cannot.
func (b *bench) installed(names []string) (peers []peer) {
	for _, name := range names {
		p := allPeers[slices.Index(peerNames(), name)]
		_, err := exec.LookPath(p.name)
		why := "it is not on PATH"
		if p.module != "" {
			err, why = exec.Command(b.python, "-c", "import "+p.module).Run(), b.python+" cannot import "+p.module
		}
		if err != nil {
			must(fmt.Fprintf(b.out, "Skipped %s: %s.\n", p.name, why))
			continue
		}
		peers = append(peers, p)
	}
	return peers
}

// runPeer returns the peer as a program for medians. An overweight part is marked
// and not refused, since peers round the limit in their own ways.
func (b *bench) runPeer(p peer, g *graph, q question) func(seed int) outcome {
	return func(seed int) outcome {
		run := b.runDriver
		if p == gpmetis {
			run = runMetis
		}
		seconds, parts, cost := run(p, g, q, seed)
		o := outcome{seconds: must(strconv.ParseFloat(seconds, 64)), process: cost}
		for field := range strings.FieldsSeq(parts) {
			o.part = append(o.part, int32(must(strconv.Atoi(field))))
		}
		if len(o.part) != g.nodes || slices.Min(o.part) < 0 || int(slices.Max(o.part)) >= q.parts {
			check(fmt.Errorf("%s did not put each node of %s in one of %d parts", p.name, g.name, q.parts))
		}
		o.objective, o.overweight = crossing(g.edges, o.part), q.overweight(o.part)
		return o
	}
}

func runMetis(p peer, g *graph, q question, seed int) (seconds, parts string, cost process) {
	output, cost := execute(exec.Command(p.name,
		fmt.Sprint("-seed=", seed), fmt.Sprintf("-ufactor=%.0f", 1000*q.imbalance), g.metis, strconv.Itoa(q.parts)))
	return p.find(metisClock, output)[1], string(must(os.ReadFile(fmt.Sprintf("%s.part.%d", g.metis, q.parts)))), cost
}

func (b *bench) runDriver(p peer, g *graph, q question, seed int) (seconds, parts string, cost process) {
	if p.module == "kahip" && !g.mesh {
		p.preset += "social" // KaHIP's presets for networks that are no meshes
	}
	output, cost := execute(exec.Command(b.python, b.writeFile("peers.py", []byte(driver)), p.module, p.preset, g.metis,
		fmt.Sprint("--parts=", q.parts), fmt.Sprint("--imbalance=", q.imbalance), fmt.Sprint("--seed=", seed), fmt.Sprint("--threads=", b.threads)))
	answer := p.find(driverAnswer, output)
	return answer[1], answer[2], cost
}

func (p peer) find(pattern *regexp.Regexp, output string) []string {
	match := pattern.FindStringSubmatch(output)
	if match == nil {
		check(fmt.Errorf("%s printed no time:\n%s", p.name, output))
	}
	return match
}
