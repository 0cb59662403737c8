package exact

import "github.com/cutsql/cutsql/algorithms/internal/graph"

// cutsNeedlessly reports whether a multiway cut or a multicut would still be one
// with some edge put back. Such a cut is only a better one with a piece broken
// off, and it can even tie with the best, where rounding hides that edge.
func cutsNeedlessly(g *graph.Graph, part []int32, mustPart func(u, v graph.Node) bool) bool {
	piece, _ := g.Components(part)
	var apart [maxNodesTwoParts][maxNodesTwoParts]bool // for two pieces, whether they may not be joined
	for v, own := range piece {
		for u, other := range piece {
			if own != other && mustPart(graph.Node(v), graph.Node(u)) {
				apart[own][other] = true
			}
		}
	}
	for v, own := range piece {
		heads, _ := g.Arcs(graph.Node(v))
		for _, u := range heads {
			if piece[u] != own && !apart[own][piece[u]] {
				return true
			}
		}
	}
	return false
}
