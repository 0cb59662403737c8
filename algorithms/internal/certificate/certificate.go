// Package certificate writes proofs in the form that docs/certificates.md describes.
// It cannot read them: internal/checker does, with code of its own.
package certificate

import (
	"bytes"
	"compress/flate"
	"encoding/binary"
	"hash/crc32"
	"math"
	"math/bits"
)

// Kind says which argument a certificate makes. The values are stored.
type Kind byte

// The kinds.
const (
	Trees      Kind = 1 // a packing of trees, for ratio cuts and partitions
	Flow       Kind = 2 // one flow between two sets of nodes
	LabelFlows Kind = 3 // a flow for each label of a multiway cut
	Paths      Kind = 4 // paths between the pairs of a multicut
	Sweep      Kind = 5 // a flow to each node from those before it
	Branches   Kind = 6 // the cases of a bisection
	Bisections Kind = 7 // a bound on bisections under new capacities, for a separator
)

const (
	header    = "CSQP\x01" // ends with the version
	lastBlock = "\x03\x00" // of a DEFLATE stream, and empty
)

// Record is a run of numbers in a certificate.
type Record []byte

// Int appends a number that is not negative.
func (r *Record) Int(x int) { *r = binary.AppendUvarint(*r, uint64(x)) }

// Step appends a number of either sign.
func (r *Record) Step(x int32) { *r = binary.AppendVarint(*r, int64(x)) }

// Float appends a number that is not negative. Round numbers take few bytes.
func (r *Record) Float(x float64) {
	*r = binary.AppendUvarint(*r, bits.ReverseBytes64(math.Float64bits(x)))
}

// Nodes appends a set of nodes, which must be in ascending order.
func (r *Record) Nodes(nodes []int32) {
	r.Int(len(nodes))
	next := int32(0)
	for _, v := range nodes {
		r.Int(int(v - next))
		next = v + 1
	}
}

// Section compresses records as they come. The zero value is empty.
type Section struct {
	packed bytes.Buffer
	packer *flate.Writer
}

// Add appends a record.
func (s *Section) Add(r Record) {
	if s.packer == nil {
		s.packer, _ = flate.NewWriter(&s.packed, flate.BestSpeed) // fails only for an unknown level
	}
	_, _ = s.packer.Write(r) // a bytes.Buffer returns no error
}

// Close returns the section as DEFLATE blocks, none of them marked as the last, so
// that sections can follow each other in one stream.
func (s *Section) Close() []byte {
	if s.packer != nil {
		_ = s.packer.Flush()
	}
	return s.packed.Bytes()
}

// Pack returns a closed section of one record.
func Pack(r Record) []byte {
	var s Section
	s.Add(r)
	return s.Close()
}

// Open returns the kind of a sealed certificate, and its body as a closed section.
func Open(sealed []byte) (Kind, []byte) {
	return Kind(sealed[len(header)]), sealed[len(header)+1 : len(sealed)-len(lastBlock)-crc32.Size]
}

// Seal joins closed sections into a certificate.
func Seal(kind Kind, sections ...[]byte) []byte {
	sealed := append([]byte(header), byte(kind))
	for _, s := range sections {
		sealed = append(sealed, s...)
	}
	sealed = append(sealed, lastBlock...)
	return binary.LittleEndian.AppendUint32(sealed, crc32.ChecksumIEEE(sealed))
}
