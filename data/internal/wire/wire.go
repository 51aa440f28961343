// Package wire takes protobuf messages apart, field by field.
package wire

import (
	"errors"
	"iter"

	"google.golang.org/protobuf/encoding/protowire"
)

// ErrDamaged is the error of a malformed message.
var ErrDamaged = errors.New("it is damaged")

// Field is the value of one field of a message: a number, or else some bytes.
type Field struct {
	Number uint64
	Bytes  []byte
}

// Reader reads messages. It stops early in a malformed message, and sets Err.
type Reader struct{ Err error }

// Fields yields the fields of a message, each with its field number.
func (r *Reader) Fields(message []byte) iter.Seq2[protowire.Number, Field] {
	return func(yield func(protowire.Number, Field) bool) {
		for len(message) > 0 && r.Err == nil {
			name, kind := protowire.DecodeTag(uint64(message[0])) // nearly every tag is one byte, and needs no ConsumeTag
			n := 1
			if message[0] >= 0x80 || name < protowire.MinValidNumber {
				name, kind, n = protowire.ConsumeTag(message)
			}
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

// After returns what is left of b once protowire has consumed n bytes. A negative n is protowire's error code.
func (r *Reader) After(b []byte, n int) []byte {
	if n < 0 {
		r.Err = ErrDamaged
		return nil
	}
	return b[n:]
}
