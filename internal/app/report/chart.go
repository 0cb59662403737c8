package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/words"
)

// The plot within a chart of 2000 by 680 units, two to a pixel.
const (
	plotLeft, plotRight = 150, 1980
	plotTop, plotBottom = 30, 570

	maxSteps = 2500 // beyond which neighbouring matrices share one
	headroom = 4    // times the median rate, beyond which the axis does not follow a peak
)

// chart is the rate of each matrix, as steps.
type chart struct {
	Series         []series
	XTicks, YTicks []label
	One            int // the height of the rate 1, or 0 if it is out of range
	Lowest         label
	Caption        string
}

// series is a line at rate_at_most, and a band from there down to rate_at_least.
type series struct{ Class, Name, Band, Line string }

// rate is a scenario's two rates: 0 if it was not routed, and +Inf if it has no demand.
type rate struct{ low, high float64 }

var unlimited = rate{math.Inf(1), math.Inf(1)}

func rateOf(s model.Scenario) rate {
	if s.AtMost == nil {
		return unlimited
	}
	return rate{*cmp.Or(s.AtLeast, new(0.0)), *s.AtMost}
}

// worst brackets the lower of two rates.
func (r rate) worst(other rate) rate { return rate{min(r.low, other.low), min(r.high, other.high)} }

// byMatrix gives each matrix its rate in the intact network and, if there are failures, under the worst.
func byMatrix(scenarios []model.Scenario) (names []string, intact, failing []rate) {
	place := map[string]int{}
	fails := func(s model.Scenario) bool { return s.Src >= 0 || s.Failure != nil }
	for _, s := range scenarios {
		if s.Name != nil && !fails(s) {
			place[*s.Name], names, intact = len(names), append(names, *s.Name), append(intact, rateOf(s))
		}
	}
	for _, s := range scenarios {
		if len(names) == 0 || s.Name == nil || !fails(s) {
			continue
		}
		if failing == nil {
			failing = slices.Repeat([]rate{unlimited}, len(names))
		}
		failing[place[*s.Name]] = failing[place[*s.Name]].worst(rateOf(s))
	}
	return names, intact, failing
}

// newChart returns nil unless there are several matrices, and one has a rate above 0.
func newChart(scenarios []model.Scenario) *chart {
	names, intact, failing := byMatrix(scenarios)
	var highs []float64
	for _, r := range intact {
		if r.high > 0 && r != unlimited {
			highs = append(highs, r.high)
		}
	}
	if len(names) < 2 || highs == nil {
		return nil
	}
	slices.Sort(highs)
	c := &chart{Caption: "The line is the rate at most, and a band reaches down to the rate at least where that is visibly lower."}
	peak := highs[len(highs)-1]
	p := plot{matrices: len(names), perStep: (len(names) + maxSteps - 1) / maxSteps}
	if p.top, c.YTicks = axis(min(peak, headroom*highs[len(highs)/2])); p.top >= 1 {
		c.One = p.y(1)
	}
	if c.Series = []series{p.series("intact", "Rate with all links up", intact)}; failing != nil {
		c.Series = append(c.Series, p.series("failing", "Under the worst failure", failing))
	}
	c.XTicks = p.names(names)
	at := slices.Index(intact, slices.MinFunc(intact, func(a, b rate) int { return cmp.Compare(a.high, b.high) }))
	c.Lowest = label{X: p.x(float64(at) + 0.5), Y: p.y(intact[at].high), Text: fmt.Sprintf("at most %s, in the matrix %s", atMost(intact[at].high), clip(names[at], 40))}
	if p.perStep > 1 {
		c.Caption += fmt.Sprintf(" Each step is the worst of up to %d matrices.", p.perStep)
	}
	if peak > p.top {
		c.Caption += fmt.Sprintf(" Rates above %s are drawn at the top; they reach %s.", words.Number(p.top), atMost(peak))
	}
	if slices.Contains(intact, unlimited) {
		c.Caption += " A matrix without demand has no rate."
	}
	return c
}

// axis runs from 0 to a round number that is at least most, in at most six steps.
func axis(most float64) (top float64, ticks []label) {
	step := math.Pow10(int(math.Floor(math.Log10(most))) - 1)
	for _, factor := range []float64{2, 5, 10, 20} {
		if most <= 6*step*factor || factor == 20 {
			step *= factor
			break
		}
	}
	steps := int(min(6, math.Ceil(most/step)))
	for i := 0; i <= steps; i++ {
		ticks = append(ticks, label{Y: plotBottom - (plotBottom-plotTop)*i/max(1, steps), Text: words.Number(float64(i) * step)})
	}
	return float64(steps) * step, ticks
}

type plot struct {
	matrices, perStep int
	top               float64
}

func (p plot) x(matrix float64) int {
	return plotLeft + int(math.Round((plotRight-plotLeft)*matrix/float64(p.matrices)))
}

func (p plot) y(rate float64) int {
	return plotBottom - int(math.Round((plotBottom-plotTop)*min(1, share(rate, p.top))))
}

func (p plot) series(class, name string, rates []rate) series {
	var band, line strings.Builder
	move := "M"
	for from := 0; from < len(rates); from += p.perStep {
		to, r := min(from+p.perStep, len(rates)), unlimited
		for _, other := range rates[from:to] {
			r = r.worst(other)
		}
		if r == unlimited {
			move = "M"
			continue
		}
		left, right := p.x(float64(from)), p.x(float64(to))
		fmt.Fprintf(&line, "%s%d %dH%d", move, left, p.y(r.high), right)
		if move = "L"; p.y(r.low) > p.y(r.high) {
			fmt.Fprintf(&band, "M%d %dH%dV%dH%[1]dz", left, p.y(r.high), right, p.y(r.low))
		}
	}
	return series{class, name, band.String(), line.String()}
}

// names labels evenly spaced matrices, as many as have room.
func (p plot) names(names []string) (ticks []label) {
	const longest = 20
	letters := 0
	for _, name := range names {
		letters = max(letters, min(longest, utf8.RuneCountInString(name)))
	}
	room := min(12, (plotRight-plotLeft)/(letterWidth*(letters+2)))
	for i := 0; i < len(names); i += (len(names) + room - 1) / room {
		x, half := p.x(float64(i)+0.5), letterWidth*letters/2
		if x >= half && x+half <= plotRight+20 {
			ticks = append(ticks, label{X: x, Text: clip(names[i], longest)})
		}
	}
	return ticks
}
