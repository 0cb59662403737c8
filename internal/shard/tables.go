package shard

import (
	"bytes"
	"slices"

	"github.com/parquet-go/parquet-go"
)

// assignment is the members of a cut in one shard.
type assignment struct {
	Names names
	Part  []int32
}

// assign gives each node of the input its last part, and tells the chunks that have its edges.
func (t *task) assign() {
	r, k := rosters.own(t), t.Goal.Parts
	part := parts.own(t).Values
	if t.Pocket > 0 {
		clear(part)
	}
	for _, d := range descents.all(t) {
		for i, v := range d.Node {
			part[v] = d.Part[i]
		}
	}
	assignments.send(t, t.shard, assignment{r.Names, part})
	for to, nodes := range r.Asked {
		list := make([]int32, len(nodes))
		for i, v := range nodes {
			list[i] = part[v]
		}
		chunkParts.send(t, to, list)
	}
	count := make([]float64, k)
	for _, p := range part {
		count[p]++
	}
	t.report(report{Count: count, Weights: sumByPart(r.Weight, part, k), Volumes: sumByPart(r.Volume, part, k)})
}

// members writes the shard's rows of cut_members.
func (t *task) members() {
	a := assignments.own(t)
	for v := 0; t.Swap && v < len(a.Part); v++ {
		a.Part[v] ^= 1
	}
	if t.Text {
		sendMembers(t, a.Part, a.Names.text)
	} else {
		sendMembers(t, a.Part, a.Names.integer)
	}
}

func sendMembers[T int64 | string](t *task, part []int32, name func(int32) T) {
	type row struct {
		CutID int64 `parquet:"cut_id"`
		Node  T     `parquet:"node,plain"`
		Part  int64 `parquet:"part"`
	}
	rows := make([]row, len(part))
	for v, p := range part {
		rows[v] = row{t.CutID, name(int32(v)), int64(p)}
	}
	sendFiles(t, rows)
}

// crossing writes a chunk's rows of cut_edges, and sums them. It takes the edges as they were
// read and the members as they are written, and nothing that the search computed.
func (t *task) crossing() {
	c := chunks.own(t)
	if c.Names.len() == 0 {
		return
	}
	if part := answered(t, &c, chunkParts); t.Text {
		sendCrossing(t, &c, part, c.Names.text)
	} else {
		sendCrossing(t, &c, part, c.Names.integer)
	}
}

func sendCrossing[T int64 | string](t *task, c *chunk, part []int32, name func(int32) T) {
	type row struct {
		CutID    int64   `parquet:"cut_id"`
		Src      T       `parquet:"src,plain"`
		Dst      T       `parquet:"dst,plain"`
		Capacity float64 `parquet:"capacity"`
	}
	var rows []row
	sum := 0.0
	for e, u := range c.Src {
		if v, capacity := c.Dst[e], c.Capacity.at(int32(e)); part[u] != part[v] {
			rows, sum = append(rows, row{t.CutID, name(u), name(v), capacity}), sum+capacity
		}
	}
	sendFiles(t, rows)
	t.report(report{Edges: len(rows), Cut: sum})
}

// sendFiles sends rows as small, bare Parquet files, which no step reads.
func sendFiles[Row any](t *task, rows []Row) {
	for some := range slices.Chunk(rows, 1<<16) {
		var file bytes.Buffer
		must(parquet.Write(&file, some, parquet.Compression(&parquet.Snappy)))
		t.out = append(t.out, Message{t.shard, file.Bytes()})
	}
}
