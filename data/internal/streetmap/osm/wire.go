package osm

import (
	"google.golang.org/protobuf/encoding/protowire"

	"perron/data/internal/wire"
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
	wayNodes, wayLats, wayLons         = 8, 9, 10
	relationRoles, relationMembers     = 8, 9
	relationKinds                      = 10
)

// memberWay is the kind of a relation's member that is a way.
const memberWay = 1

// decoder reads messages, and the numbers that are packed in them.
type decoder struct{ wire.Reader }

// packed is the numbers of a repeated field.
type packed []byte

// add appends a further occurrence of the field.
func (p *packed) add(f wire.Field) {
	if len(*p) == 0 {
		*p = f.Bytes[:len(f.Bytes):len(f.Bytes)]
	} else {
		*p = append(*p, f.Bytes...)
	}
}

// next removes the first of some packed numbers, and returns it.
func (w *decoder) next(p *packed) uint64 {
	number, n := protowire.ConsumeVarint(*p)
	*p = w.After(*p, n)
	return number
}

// step is next for signed numbers.
func (w *decoder) step(p *packed) int64 { return protowire.DecodeZigZag(w.next(p)) }
