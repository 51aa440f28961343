package osm

import (
	"slices"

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
	wayNodes, wayLats, wayLons         = 8, 9, 10
	relationRoles, relationMembers     = 8, 9
	relationKinds                      = 10
)

// memberWay is the kind of a relation's member that is a way.
const memberWay = 1

// packed is the numbers of a field, as varints end to end.
type packed []byte

// first returns the first of some packed numbers, or 0.
func (p packed) first() uint64 {
	number, _ := protowire.ConsumeVarint(p)
	return number
}

// columns has the fields of a node, a way, a relation or some dense nodes, by the numbers of the fields.
type columns [denseTags + 1]packed

// columnsOf takes a message apart. If a field occurs several times, its occurrences are joined.
func (b *block) columnsOf(message []byte) (c columns) {
	for name, f := range b.Fields(message) {
		switch {
		case int(name) >= len(c):
		case len(c[name]) == 0:
			c[name] = slices.Clip(f.Bytes)
		default:
			c[name] = append(c[name], f.Bytes...)
		}
	}
	return c
}

// next removes the first of some packed numbers, and returns that number.
func (b *block) next(p *packed) uint64 {
	number, n := protowire.ConsumeVarint(*p)
	*p = b.After(*p, n)
	return number
}

// step is next for signed numbers.
func (b *block) step(p *packed) int64 { return protowire.DecodeZigZag(b.next(p)) }
