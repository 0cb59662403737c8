package aggregate

import (
	"github.com/cutsql/cutsql/internal/model"
	"github.com/cutsql/cutsql/internal/problems"
)

// The parts of a result that only some calls have. Their names are those of the tables' columns.

type load struct {
	link
	Load float64 `json:"load"`
}

type upgrade struct {
	Rate    float64    `json:"upgrade_to"`
	Cost    float64    `json:"upgrade_cost"`
	AtLeast float64    `json:"upgrade_at_least"`
	Links   []addition `json:"cut_upgrades"`
}

type addition struct {
	Src   id      `json:"src"`
	Dst   id      `json:"dst"`
	Added float64 `json:"added"`
}

type scenario struct {
	Name    *string  `json:"scenario"`
	Failure *string  `json:"failure"`
	Src     id       `json:"failed_src"`
	Dst     id       `json:"failed_dst"`
	AtLeast *float64 `json:"rate_at_least"`
	AtMost  *float64 `json:"rate_at_most"`
	Rank    int      `json:"rank,omitempty"` // of its cut: 1 for the result's own, and 2 for the first alternative
}

type move struct {
	Node id     `json:"node"`
	From *int32 `json:"from_part"`
	To   int32  `json:"to_part"`
}

func (r *result) addEvidence(s *model.Solution, ids []id) {
	best, all := &s.Cuts[0], s.Input.Links()
	r.Direction, r.RateAtLeast, r.RateAtMost, r.CutTree = best.Direction, best.RateAtLeast, best.RateAtMost, links(s.CutTree, ids)
	for e, x := range best.Evidence.Routing.Load {
		r.Loads = append(r.Loads, load{link{ids[all[e].Src], ids[all[e].Dst], all[e].Capacity}, x})
	}
	if best.UpgradeCost != nil {
		r.Upgrade = &upgrade{*best.UpgradeTo, *best.UpgradeCost, *best.UpgradeAtLeast, []addition{}}
		for _, e := range problems.Added(all, best.Evidence.Added) {
			r.Upgrade.Links = append(r.Upgrade.Links, addition{ids[e.Src], ids[e.Dst], e.Capacity})
		}
	}
	orNull := append([]id{nil}, ids...)
	for _, c := range s.Scenarios {
		r.Scenarios = append(r.Scenarios, scenario{c.Name, c.Failure, orNull[c.Src+1], orNull[c.Dst+1], c.AtLeast, c.AtMost, c.Cut + 1})
	}
	for _, m := range best.Evidence.Moves {
		if r.Moves = append(r.Moves, move{Node: ids[m.Node], To: m.To}); m.From >= 0 {
			r.Moves[len(r.Moves)-1].From = &m.From
		}
	}
}
