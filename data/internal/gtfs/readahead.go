package gtfs

import (
	"cmp"
	"context"
	"io"

	"perron/data/internal/fault"
)

const (
	blockBytes  = 256 << 10
	blocksAhead = 8
)

// aheadReader reads and inflates a file in a goroutine of its own, so that parsing can go on at the same time.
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
		a.err = fault.Guard(func() error { return a.fill(ctx, source, min(size+1, blockBytes), progress) })
	}()
	return a
}

// fill sends the blocks of source to a.full, and returns the error or the io.EOF that ends them.
func (a *aheadReader) fill(ctx context.Context, source io.Reader, blockSize int64, progress func(bytes int)) (err error) {
	for err == nil {
		var block []byte
		select {
		case block = <-a.spare:
		default:
			block = make([]byte, blockSize)
		}
		n := 0
		for n < cap(block) && err == nil {
			var more int
			more, err = source.Read(block[n:cap(block)])
			n += more
		}
		progress(n)
		a.full <- block[:n]
		err = cmp.Or(ctx.Err(), err)
	}
	return err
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

// Close stops the reading goroutine, and waits until it has ended.
func (a *aheadReader) Close() error {
	a.stop()
	for range a.full {
		continue
	}
	return nil
}
