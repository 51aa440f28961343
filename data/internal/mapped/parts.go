package mapped

import (
	"encoding/json"
	"unsafe"
)

// Part is something that a file holds: an *Array, a *Lists, some Parts, or what Slice, JSON or Then returns.
type Part interface{ sections() []section }

// Parts are the parts of one value, in their order in the file.
type Parts []Part

func (parts Parts) sections() (all []section) {
	for _, part := range parts {
		all = append(all, part.sections()...)
	}
	return all
}

// section joins one array of a file to the variable that it is written from and read into.
type section struct {
	get  func() []byte
	set  func(*pieces) (fits bool)
	lazy bool // the variable checks each piece at its first use
}

func (s section) sections() []section { return []section{s} }

// Slice returns the part for a slice of pointer-free values. It is checked whole when its file is opened.
func Slice[V any](s *[]V) Part {
	return section{
		get: func() []byte { return Bytes(*s) },
		set: func(array *pieces) bool {
			*s = valuesIn[V](array.content)
			return len(Bytes(*s)) == len(array.content)
		},
	}
}

// JSON returns the part for a small value with pointers, which is copied out of its file.
func JSON[V any](value *V) Part {
	return section{
		get: func() []byte {
			text, _ := json.Marshal(value) // a failure leaves no text, and the file then does not open
			return text
		},
		set: func(array *pieces) bool { return json.Unmarshal(array.content, value) == nil },
	}
}

// Then returns an empty part that calls derive when a file is opened, once the parts before it are set.
func Then(derive func()) Part {
	return section{
		get: func() []byte { return nil },
		set: func(*pieces) bool {
			derive()
			return true
		},
	}
}

// Bytes returns the memory of a slice of pointer-free values.
func Bytes[V any](s []V) []byte {
	var v V
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(s))), len(s)*int(unsafe.Sizeof(v)))
}

// valuesIn is the inverse of Bytes. It leaves out any bytes after the last whole value.
func valuesIn[V any](b []byte) []V {
	var v V
	if len(b) < int(unsafe.Sizeof(v)) {
		return nil
	}
	return unsafe.Slice((*V)(unsafe.Pointer(&b[0])), len(b)/int(unsafe.Sizeof(v)))
}
