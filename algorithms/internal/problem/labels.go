package problem

import (
	"fmt"

	"github.com/cutsql/cutsql/algorithms/internal/graph"
)

// Labels returns each node's label, or graph.None, given the nodes of each label.
// clash words the refusal of a node that has two.
func Labels(g *graph.Graph, terminals [][]int32, clash func(v graph.Node, first, second int32) string) ([]int32, error) {
	labels := graph.Filled[int32](g.Nodes(), graph.None)
	for label, nodes := range terminals {
		if len(nodes) == 0 {
			return nil, fmt.Errorf("label %d has no terminals", label)
		}
		for _, v := range nodes {
			if v < 0 || int(v) >= g.Nodes() {
				return nil, fmt.Errorf("label %d holds node %d, but nodes run from 0 to %d", label, v, g.Nodes()-1)
			}
			if labels[v] != graph.None && labels[v] != int32(label) {
				return nil, fmt.Errorf("%w: %s", ErrInfeasible, clash(v, labels[v], int32(label)))
			}
			labels[v] = int32(label)
		}
	}
	return labels, nil
}
