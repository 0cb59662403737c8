package routecheck

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/cutsql/cutsql/algorithms"
	"github.com/cutsql/cutsql/internal/model"
)

// Cut checks the rates and the plan of a demand's best cut against its evidence.
// With withFlows, each routing must have its flows by origin.
func Cut(in *model.Input, c *model.Cut, withFlows bool) error {
	n, e := Network{in, in.Traffic()}, &c.Evidence
	if c.Scenario != nil {
		i := slices.IndexFunc(in.Matrices, func(m model.Matrix) bool { return m.Name == *c.Scenario })
		if i < 0 {
			return fmt.Errorf("the demands have no scenario %q", *c.Scenario)
		}
		n.Matrix = in.Matrices[i].Demands
	}
	for _, r := range []*[]algorithms.Flow{&e.Routing.Flows, &e.Upgraded.Flows} {
		if withFlows && *r == nil {
			*r = []algorithms.Flow{}
		}
	}
	return cmp.Or(n.atLeast(c), n.atMost(c), n.plan(c))
}

func (n Network) atLeast(c *model.Cut) error {
	switch {
	case c.RateAtLeast == nil:
		return nil
	case *c.RateAtLeast > *c.RateAtMost:
		return fmt.Errorf("rate_at_least is %g, above rate_at_most", *c.RateAtLeast)
	case c.Evidence.Routing.Load == nil && len(n.Links()) > 0:
		return errors.New("link_loads has no rows for rate_at_least")
	}
	if err := n.Routing(c.Evidence.Routing, *c.RateAtLeast, nil); err != nil {
		return fmt.Errorf("the routing of rate_at_least: %w", err)
	}
	return nil
}

func (n Network) atMost(c *model.Cut) error {
	length := c.Evidence.Lengths
	if *c.RateAtMost > c.Objective*(1+tolerance) {
		return fmt.Errorf("rate_at_most is %g, above the objective", *c.RateAtMost)
	} else if *c.RateAtMost >= c.Objective {
		return nil
	}
	if length == nil { // then some demand must have no route
		length = make([]float64, len(n.Links()))
		for e, l := range n.Links() {
			if l.Capacity == 0 {
				length[e] = math.Inf(1)
			}
		}
	}
	volume, cost := n.Sums(length)
	if slices.ContainsFunc(length, func(x float64) bool { return x < 0 }) || !(volume/cost <= *c.RateAtMost*(1+tolerance)) {
		return fmt.Errorf("rate_at_most is %g, and neither the cut nor link_lengths proves that", *c.RateAtMost)
	}
	return nil
}

func (n Network) plan(c *model.Cut) error {
	e := &c.Evidence
	switch {
	case c.UpgradeTo == nil && c.UpgradeCost == nil && c.UpgradeAtLeast == nil && e.Added == nil && e.Upgraded.Load == nil:
		return nil
	case c.UpgradeTo == nil || c.UpgradeCost == nil || c.UpgradeAtLeast == nil || e.Upgraded.Load == nil:
		return errors.New("the upgrade lacks its rate, its cost, its bound or its rows of upgrade_loads")
	}
	if err := n.Routing(e.Upgraded, *c.UpgradeTo, e.Added); err != nil {
		return fmt.Errorf("the routing after the upgrade: %w", err)
	}
	spent := 0.0
	for i, price := range e.Prices {
		if e.Added != nil {
			spent += math.Abs(e.Added[i]) * n.CostOf(i)
		}
		if price < 0 || price > n.CostOf(i) {
			return fmt.Errorf("upgrade_loads has the price %g, for a link that costs %g", price, n.CostOf(i))
		}
	}
	if math.Abs(spent-*c.UpgradeCost) > tolerance*spent {
		return fmt.Errorf("upgrade_cost is stored as %g, and recomputed as %g", *c.UpgradeCost, spent)
	}
	volume, cost := n.Sums(e.Prices)
	if proven := *c.UpgradeTo*cost*(1+tolerance) - volume; *c.UpgradeAtLeast > max(0, proven) {
		return fmt.Errorf("upgrade_at_least is %g, and the prices prove %g", *c.UpgradeAtLeast, proven)
	}
	return nil
}
