package osm

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/klauspost/compress/zlib"

	"perron/data/internal/clean"
	"perron/data/internal/limits"
	"perron/data/internal/wire"
)

// A file is a series of frames: the length of a short message, that message, and the blob whose type and
// size it gives. The first blob is the header, and the others are blocks of objects.
const (
	lengthBytes  = 4
	longestFrame = 64 << 10
	headerType   = "OSMHeader"
	blockType    = "OSMData"
)

// understood are the features that a header may ask for.
var understood = []string{"OsmSchema-V0.6", "DenseNodes", "LocationsOnWays"}

var errCutShort = errors.New("it is cut short: get it again")

func damagedAt(offset int64) error { return fmt.Errorf("%w at byte %d", wire.ErrDamaged, offset) }

// HeadBytes is how much of a file CheckHead needs.
const HeadBytes = 32

// CheckHead returns an error that says what a file is, unless it starts as a PBF file does.
func CheckHead(head []byte) error {
	const convert = ", and perron reads only .osm.pbf: osmium cat FILE -o map.osm.pbf converts it"
	starts := func(text string) bool {
		return bytes.HasPrefix(bytes.TrimLeft(head, "\xef\xbb\xbf \r\n"), []byte(text))
	}
	switch {
	case bytes.Contains(head[:min(len(head), HeadBytes)], []byte(headerType)):
		return nil
	case len(head) == 0:
		return errors.New("it is empty")
	case starts("<?xml"), starts("<osm"):
		return errors.New("it is XML" + convert)
	case starts("PK"), starts("BZh"), starts("\x1f\x8b"):
		return errors.New("it is a zip or another archive, and not a map: perron reads an .osm.pbf file as it is")
	}
	return errors.New("it is not a map: perron reads OpenStreetMap's .osm.pbf files")
}

// blob is the position and the size of a blob in a file.
type blob struct{ offset, size int64 }

// findBlocks checks a file's header and frames, and returns its blocks.
func findBlocks(file *io.SectionReader) (blocks []blob, err error) {
	head, err := readBlob(file, blob{0, min(file.Size(), HeadBytes)})
	if err != nil {
		return nil, err
	}
	if err := errors.Join(CheckHead(head), limits.MapBytes.Check(file.Size())); err != nil {
		return nil, err
	}
	for offset := int64(0); offset < file.Size(); {
		kind, b, err := readFrame(file, offset)
		if err == nil && kind == headerType {
			err = checkHeader(file, b)
		}
		if err != nil {
			return nil, err
		}
		if kind == blockType {
			blocks = append(blocks, b)
		}
		offset = b.offset + b.size
	}
	return blocks, nil
}

func readFrame(file *io.SectionReader, offset int64) (kind string, b blob, err error) {
	length, err := readBlob(file, blob{offset, lengthBytes})
	if err != nil {
		return "", b, err
	}
	frame := blob{offset + lengthBytes, int64(binary.BigEndian.Uint32(length))}
	if frame.size == 0 || frame.size > longestFrame {
		return "", b, damagedAt(offset)
	}
	message, err := readBlob(file, frame)
	if err != nil {
		return "", b, err
	}
	var w wire.Reader
	b.offset = frame.offset + frame.size
	for name, f := range w.Fields(message) {
		switch name {
		case frameType:
			kind = string(f.Bytes)
		case frameSize:
			b.size = int64(uint32(f.Number))
		}
	}
	switch {
	case w.Err != nil:
		return "", b, damagedAt(offset)
	case b.size <= limits.MapBlock.Most && b.offset+b.size > file.Size():
		return "", b, errCutShort
	}
	return kind, b, limits.MapBlock.Check(b.size)
}

func readBlob(file *io.SectionReader, b blob) ([]byte, error) {
	content := make([]byte, b.size)
	_, err := io.ReadFull(io.NewSectionReader(file, b.offset, b.size), content)
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		err = errCutShort
	}
	return content, err
}

func checkHeader(file *io.SectionReader, b blob) error {
	header, err := unpack(file, b)
	if err != nil {
		return err
	}
	var w wire.Reader
	for name, f := range w.Fields(header) {
		if feature := string(f.Bytes); name == headerNeeds && !slices.Contains(understood, feature) {
			return fmt.Errorf("it needs the feature %q, which a plain extract does not", clean.Name(feature))
		}
	}
	return w.Err
}

// unpack reads a blob, and returns its content.
func unpack(file *io.SectionReader, b blob) (content []byte, err error) {
	message, err := readBlob(file, b)
	if err != nil {
		return nil, err
	}
	var (
		w        wire.Reader
		size     int64
		deflated []byte
	)
	for name, f := range w.Fields(message) {
		switch name {
		case blobRaw:
			return f.Bytes, nil
		case blobSize:
			size = int64(uint32(f.Number))
		case blobZlib:
			deflated = f.Bytes
		default:
			return nil, errors.New("it is not packed with zlib: osmium cat FILE -o map.osm.pbf repacks it")
		}
	}
	if err := limits.MapBlock.Check(size); err != nil {
		return nil, err
	}
	if content, err = inflate(deflated, size); err != nil {
		return nil, damagedAt(b.offset)
	}
	return content, nil
}

// inflate reads on to the end, where the checksum is.
func inflate(deflated []byte, size int64) ([]byte, error) {
	inflater, err := zlib.NewReader(bytes.NewReader(deflated))
	if err != nil {
		return nil, err
	}
	content := bytes.NewBuffer(make([]byte, 0, size+bytes.MinRead))
	n, err := content.ReadFrom(io.LimitReader(inflater, size+1))
	if err == nil && n != size {
		err = wire.ErrDamaged
	}
	return content.Bytes(), err
}

// unpackAll sends the content of one block after another, until ctx ends.
func unpackAll(ctx context.Context, file *io.SectionReader, blocks []blob, contents chan<- []byte) error {
	var packed, unpacked int64
	for _, b := range blocks {
		content, err := unpack(file, b)
		if err != nil {
			return err
		}
		packed, unpacked = packed+b.size, unpacked+int64(len(content))
		if err := limits.CheckRatio(unpacked, packed); err != nil {
			return err
		}
		select {
		case contents <- content:
		case <-ctx.Done():
			return nil
		}
	}
	return nil
}
