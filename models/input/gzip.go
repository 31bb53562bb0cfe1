package input

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
)

const maxBytes = 1 << 30

var errTooLarge = errors.New("the file is larger than the limit of 1 GiB after unpacking")

// gunzip unpacks data if it is gzipped, and holds it to a limit either way.
func gunzip(data []byte, limit int64) ([]byte, error) {
	if !bytes.HasPrefix(data, []byte("\x1f\x8b")) {
		if int64(len(data)) > limit {
			return nil, errTooLarge
		}
		return data, nil
	}
	// The last four bytes give the size, unless the file is cut short. Deflate
	// packs at most 1032 to 1, which exposes most false claims.
	if n := int64(len(data)); n >= 4 {
		if size := int64(binary.LittleEndian.Uint32(data[n-4:])); size > limit && size <= 1032*n {
			return nil, fmt.Errorf("%w, or is cut short", errTooLarge)
		}
	}
	// That size wraps at 4 GiB and covers only the last member, so count the
	// bytes before any memory is spent on them.
	size, err := inflate(io.Discard, data, limit+1)
	if err != nil {
		return nil, fmt.Errorf("the gzip file is damaged or cut short: %w", err)
	}
	if size > limit {
		return nil, errTooLarge
	}
	unpacked := bytes.NewBuffer(make([]byte, 0, size+bytes.MinRead))
	_, err = inflate(unpacked, data, size)
	return unpacked.Bytes(), err
}

func inflate(to io.Writer, data []byte, limit int64) (int64, error) {
	r, err := gzip.NewReader(bytes.NewReader(data))
	if err != nil {
		return 0, err
	}
	return io.Copy(to, io.LimitReader(r, limit))
}
