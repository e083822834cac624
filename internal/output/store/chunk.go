package store

import (
	"bytes"
	"io"
	"os"
	"sync"

	"github.com/parquet-go/parquet-go"
)

// A Chunk is a small Parquet file on its way into a part. It lies in memory, unless it grows large.
// One goroutine may release it while another writes.
type Chunk struct {
	dir    string
	memory []byte
	file   *os.File
	size   int64

	mu       sync.Mutex
	released bool
}

const chunkInMemory = 4 << 20

func (c *Chunk) Write(p []byte) (n int, err error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.released {
		return 0, os.ErrClosed
	}
	c.size += int64(len(p))
	if c.file == nil && c.size <= chunkInMemory {
		c.memory = append(c.memory, p...)
		return len(p), nil
	}
	if c.file == nil {
		if c.file, err = createHidden(c.dir, "chunk"); err != nil {
			return 0, err
		}
		_ = os.Remove(c.file.Name()) // where an open file can lose its name, a kill then leaves nothing
		if _, err = c.file.Write(c.memory); err != nil {
			return 0, err
		}
		c.memory = nil
	}
	return c.file.Write(p)
}

func (c *Chunk) open() (*parquet.File, error) {
	var data io.ReaderAt = bytes.NewReader(c.memory)
	if c.file != nil {
		data = c.file
	}
	return parquet.OpenFile(data, c.size)
}

// Release frees the chunk, which may be nil.
func (c *Chunk) Release() {
	if c == nil {
		return
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.released = true
	if c.file != nil {
		(&draft{File: c.file}).discard()
	}
}
