package osm

import (
	"errors"
	"iter"

	"google.golang.org/protobuf/encoding/protowire"
)

// The numbers of the fields, by message, as fileformat.proto and osmformat.proto give them.
const (
	frameType, frameSize = 1, 3 // BlobHeader

	blobRaw, blobSize, blobZlib = 1, 2, 3

	headerNeeds, headerProgram, headerSource = 4, 16, 17

	blockStrings, blockGroups, blockGranularity, blockLat, blockLon = 1, 2, 17, 19, 20

	stringsItem = 1

	groupNodes, groupDense, groupWays, groupRelations = 1, 2, 3, 4

	objectID, objectKeys, objectValues = 1, 2, 3 // also of a node, a way and a relation
	nodeLat, nodeLon, denseTags        = 8, 9, 10
	wayNodes                           = 8
	relationRoles, relationMembers     = 8, 9
	relationKinds                      = 10
)

// memberWay is the kind of a relation's member that is a way.
const memberWay = 1

var errDamaged = errors.New("it is damaged")

// field is one of a message: a number, or else some bytes.
type field struct {
	number uint64
	bytes  []byte
}

// wire takes messages apart. What is malformed ends early, and is remembered.
type wire struct{ err error }

func (w *wire) fields(message []byte) iter.Seq2[protowire.Number, field] {
	return func(yield func(protowire.Number, field) bool) {
		for len(message) > 0 && w.err == nil {
			name, kind, n := protowire.ConsumeTag(message)
			message = w.after(message, n)
			var f field
			switch kind {
			case protowire.VarintType:
				f.number, n = protowire.ConsumeVarint(message)
				f.bytes = message[:max(0, n)] // so a repeated field reads the same, packed or not
			case protowire.BytesType:
				f.bytes, n = protowire.ConsumeBytes(message)
			default:
				n = protowire.ConsumeFieldValue(name, kind, message)
			}
			message = w.after(message, n)
			if w.err != nil || !yield(name, f) {
				return
			}
		}
	}
}

// after returns what is left after protowire has consumed n bytes, or has failed to.
func (w *wire) after(b []byte, n int) []byte {
	if n < 0 {
		w.err = errDamaged
		return nil
	}
	return b[n:]
}

// packed is the numbers of a repeated field.
type packed []byte

// add takes in a further occurrence of the field.
func (p *packed) add(f field) {
	if len(*p) == 0 {
		*p = f.bytes[:len(f.bytes):len(f.bytes)]
	} else {
		*p = append(*p, f.bytes...)
	}
}

// next takes the first of some numbers off them.
func (w *wire) next(p *packed) uint64 {
	number, n := protowire.ConsumeVarint(*p)
	*p = w.after(*p, n)
	return number
}

// step is next for signed numbers.
func (w *wire) step(p *packed) int64 { return protowire.DecodeZigZag(w.next(p)) }
