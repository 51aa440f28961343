package gtfs

import (
	"archive/zip"
	"context"
	"errors"
	"io"

	"github.com/klauspost/compress/flate"
)

const (
	blockBytes  = 256 << 10
	blocksAhead = 8
)

// aheadReader reads, and so inflates, a file on another core than the one that parses it.
type aheadReader struct {
	full, spare chan []byte
	block, rest []byte
	err         error // set before full is closed
	stop        context.CancelFunc
}

func readAhead(ctx context.Context, source io.ReadCloser, size int64, progress func(bytes int)) io.ReadCloser {
	ctx, stop := context.WithCancel(ctx)
	a := &aheadReader{full: make(chan []byte, blocksAhead), spare: make(chan []byte, blocksAhead+2), stop: stop}
	go func() {
		defer close(a.full)
		defer source.Close()
		for a.err == nil {
			var block []byte
			select {
			case block = <-a.spare:
			default:
				block = make([]byte, min(size+1, blockBytes))
			}
			n := 0
			for n < cap(block) && a.err == nil {
				var more int
				more, a.err = source.Read(block[n:cap(block)])
				n += more
			}
			progress(n)
			if a.full <- block[:n]; ctx.Err() != nil {
				a.err = ctx.Err()
			}
		}
	}()
	return a
}

func (a *aheadReader) Read(p []byte) (int, error) {
	for len(a.rest) == 0 {
		if a.block != nil {
			a.spare <- a.block
		}
		var more bool
		if a.block, more = <-a.full; !more {
			return 0, explainZipError(a.err)
		}
		a.rest = a.block
	}
	n := copy(p, a.rest)
	a.rest = a.rest[n:]
	return n, nil
}

// Close ends the reading goroutine, and waits for it.
func (a *aheadReader) Close() error {
	a.stop()
	for range a.full {
		continue
	}
	return nil
}

func explainZipError(err error) error {
	var corrupt flate.CorruptInputError
	if errors.Is(err, zip.ErrChecksum) || errors.Is(err, zip.ErrFormat) || errors.Is(err, io.ErrUnexpectedEOF) || errors.As(err, &corrupt) {
		return errors.New("the zip is damaged: get it again")
	}
	return err
}
