package feed

import (
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/cutsql/cutsql/internal/rows"
)

// nameWord matches a word of a name in snake_case or camelCase.
var nameWord = regexp.MustCompile(`[A-Z]?[a-z]+|[A-Z]+`)

// qualified returns the unused columns that are named for the amount with
// something added, as capacity_mw and linkCapacity are.
func (c *choice) qualified() []int {
	telling := capacityWords
	if c.Kind == rows.Demands {
		telling = demandWords
	}
	return slices.DeleteFunc(c.unused(), func(at int) bool {
		found := false
		for i, word := range nameWord.FindAllString(c.names[at], -1) {
			if word = strings.ToLower(word); slices.Contains(otherThanAmount, word) {
				return true
			}
			found = found || slices.Contains(telling, word) && (word != "cap" || i == 0)
		}
		return !found || !c.couldBeNumbers(at)
	})
}

// chooseAmount finds a capacity or a demand that has no usual name.
func (c *choice) chooseAmount() {
	if c.index[rows.Amount] >= 0 || c.Named[rows.Amount] != "" {
		return
	}
	candidates := c.qualified()
	if c.unnamed && c.own == 3 && len(c.unused()) == 1 && c.unused()[0] > 0 && c.numeric[c.unused()[0]] {
		candidates = c.unused()
	}
	if len(candidates) == 1 {
		c.index[rows.Amount], c.guessed = candidates[0], true
		c.Note("took column %s for the %s; %s none ignores it", rows.Quote(c.names[candidates[0]]), c.Kind.Columns()[rows.Amount], c.flag(rows.Amount))
	}
}

func (c *choice) is(role rows.Role, name string) bool {
	return c.index[role] >= 0 && c.plain[c.index[role]] == name
}

func (c *choice) isGMNS() bool { return c.is(rows.Src, "fromnodeid") && c.is(rows.Dst, "tonodeid") }

// chooseLanes knows the links of GMNS, whose capacity is that of one lane.
func (c *choice) chooseLanes() {
	if at := c.unusedNamed("lanes"); at >= 0 && c.isGMNS() && c.is(rows.Amount, "capacity") && c.Named[rows.Amount] == "" {
		c.index[rows.Lanes], c.guessed = at, true
		c.Note("multiplied the capacity by the lanes, as GMNS gives it for one lane; --capacity-col %s takes it as it is", c.names[c.index[rows.Amount]])
	}
}

// chooseZones marks demands whose ends are named as zones.
func (c *choice) chooseZones() {
	zonal := func(role rows.Role) bool {
		return strings.Contains(c.plain[c.index[role]], "zone") || strings.Contains(c.plain[c.index[role]], "taz")
	}
	if c.index[rows.Zone] < 0 && zonal(rows.Src) && zonal(rows.Dst) {
		c.Constants = c.with(rows.Zone).Constants
		name := c.Kind.Columns()[rows.Zone]
		c.index[rows.Zone], c.names, c.plain = len(c.names), append(c.names, name), append(c.plain, plain(name))
	}
}

// timesLanes returns a batch with the capacity of whole links. A link without a
// number of lanes has one. A capacity that is no quantity is left for the sink to refuse.
func timesLanes(batch rows.Batch) (*rows.Batch, error) {
	lanes, perLane := &batch.Columns[rows.Lanes], &batch.Columns[rows.Amount]
	whole := rows.Column{Name: perLane.Name}
	for i := range batch.Len() {
		capacity := perLane.At(i)
		if x := capacity.Number(); x > 0 && !math.IsInf(x, 1) && !lanes.At(i).IsEmpty() {
			count, err := batch.Quantity(i, rows.Lanes)
			if err != nil {
				return nil, err
			}
			capacity = rows.Float(x * count)
		}
		whole.Append(capacity)
	}
	*lanes, *perLane = rows.Column{}, whole
	return &batch, nil
}
