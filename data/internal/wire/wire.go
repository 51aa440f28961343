// Package wire takes protobuf messages apart, field by field.
package wire

import (
	"errors"
	"iter"

	"google.golang.org/protobuf/encoding/protowire"
)

// ErrDamaged is the error of a malformed message.
var ErrDamaged = errors.New("it is damaged")

// Field is one of a message: a number, or else some bytes.
type Field struct {
	Number uint64
	Bytes  []byte
}

// Reader reads messages. What is malformed ends early, and is remembered in Err.
type Reader struct{ Err error }

// Fields yields those of a message, each with the number that names it.
func (r *Reader) Fields(message []byte) iter.Seq2[protowire.Number, Field] {
	return func(yield func(protowire.Number, Field) bool) {
		for len(message) > 0 && r.Err == nil {
			name, kind, n := protowire.ConsumeTag(message)
			message = r.After(message, n)
			var f Field
			switch kind {
			case protowire.VarintType:
				f.Number, n = protowire.ConsumeVarint(message)
				f.Bytes = message[:max(0, n)] // so a repeated field reads the same, packed or not
			case protowire.BytesType:
				f.Bytes, n = protowire.ConsumeBytes(message)
			default:
				n = protowire.ConsumeFieldValue(name, kind, message)
			}
			message = r.After(message, n)
			if r.Err != nil || !yield(name, f) {
				return
			}
		}
	}
}

// After returns what is left after protowire has consumed n bytes, or has failed to.
func (r *Reader) After(b []byte, n int) []byte {
	if n < 0 {
		r.Err = ErrDamaged
		return nil
	}
	return b[n:]
}
