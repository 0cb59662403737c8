package assemble

import (
	"fmt"
	"slices"

	"github.com/cutsql/cutsql/internal/rows"
)

// zoneRows holds the zones of nodes, as GMNS gives them, for demands between zones.
type zoneRows struct {
	members map[string][]int32 // rows of nodes
	nodes   map[string]int32   // where each zone's traffic enters, once it is known
	name    []byte

	surveyed, centroids bool // nearly every zone has a node of its own id
}

// key spells 7, "7" and "7.0" alike, as pandas writes a column with gaps as floats.
func (z *zoneRows) key(zone rows.Value) []byte {
	if x, ok := rows.ParseWhole(zone.Bytes); ok {
		zone = rows.Int(x)
	}
	z.name = zone.AppendName(z.name[:0])
	return z.name
}

func (z *zoneRows) add(zone rows.Value, row int) {
	if z.members == nil {
		z.members, z.nodes = map[string][]int32{}, map[string]int32{}
	}
	key := string(z.key(zone))
	z.members[key] = append(z.members[key], int32(row))
}

// findZone returns the node of the zone that a demand names: its only one, or
// else the one that has the zone's id, which is how centroids are numbered.
func (b *builder) findZone(batch *rows.Batch, i int, role rows.Role) (int32, error) {
	z := &b.zones
	if z.members == nil {
		b.read("demands: took each zone for the node of the same id, since no nodes with a column zone_id were given")
		return b.find(batch, i, role)
	}
	zone := batch.Columns[role].At(i)
	if v, ok := z.nodes[string(z.key(zone))]; ok {
		return v, nil
	}
	if err := batch.CheckID(i, role); err != nil {
		return 0, err
	}
	var nodes []int32
	for _, row := range z.members[string(z.name)] {
		nodes = append(nodes, b.nodes.codes[row])
	}
	slices.Sort(nodes)
	nodes = slices.Compact(nodes)
	v, exists := b.numbering.find(rows.Text(z.name))
	switch {
	case exists && len(nodes) != 1 && (slices.Contains(nodes, v) || b.zonesHaveCentroids()):
		b.read("demands: where a zone has not just one node, its traffic enters at the node that has the zone's id")
	case len(nodes) == 0:
		return 0, batch.Refuse(i, role, "is a zone that no node has; give one node that zone_id, or rename the column if it holds nodes")
	case len(nodes) == 1:
		v = nodes[0]
		b.read("demands: the ends are zones, and each stands for the node with that zone_id")
	default:
		return 0, batch.Refuse(i, role, fmt.Sprintf(
			"is a zone of %d nodes, and nothing says where its traffic enters; keep its zone_id on one of them", len(nodes)))
	}
	z.nodes[string(z.name)] = v
	return v, nil
}

// zonesHaveCentroids reports whether nodes are numbered so that zone 7 enters at
// node 7. A centroid may then well lie just outside its zone.
func (b *builder) zonesHaveCentroids() bool {
	z := &b.zones
	if !z.surveyed {
		count := 0
		for zone, members := range z.members {
			v, exists := b.numbering.find(rows.Text([]byte(zone)))
			if exists && slices.ContainsFunc(members, func(row int32) bool { return b.nodes.codes[row] == v }) {
				count++
			}
		}
		z.surveyed, z.centroids = true, count >= 10 && 10*count >= 9*len(z.members)
	}
	return z.centroids
}
