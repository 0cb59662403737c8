package main

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// ratios collects figures to be summed up by their geometric mean.
type ratios []float64

// add never leaves a ratio out. That of two equal figures is 1, also if they are 0.
func (r *ratios) add(figure, base float64) {
	if figure == base {
		figure, base = 1, 1
	}
	*r = append(*r, figure/base)
}

func (r ratios) mean() string {
	if len(r) == 0 {
		return "–"
	}
	sum := 0.0
	for _, x := range r {
		sum += math.Log(x)
	}
	return short(math.Exp(sum / float64(len(r))))
}

func (r ratios) worst() string {
	if len(r) == 0 {
		return "–"
	}
	return short(slices.Max(r))
}

// short gives a ratio three decimals near 1, and fewer as it grows.
func short(x float64) string {
	switch {
	case x < 2:
		return fmt.Sprintf("%.3f", x)
	case x < 100:
		return fmt.Sprintf("%.1f", x)
	}
	return fmt.Sprintf("%.0f", x)
}

// table starts a Markdown table.
func (b *bench) table(title string, columns ...string) {
	must(fmt.Fprintf(b.out, "\n### %s\n\n", title))
	b.row(columns...)
	must(fmt.Fprintln(b.out, strings.Repeat("|---", len(columns))+"|"))
}

func (b *bench) row(cells ...string) {
	must(fmt.Fprintln(b.out, "|", strings.Join(cells, " | "), "|"))
}
