package table

import (
	"archive/zip"
	"bufio"
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"path"
	"regexp"
	"strings"

	"github.com/klauspost/compress/zstd"
)

// maxWrappings stops an archive that holds itself.
const maxWrappings = 4

var (
	bzip2Magic = regexp.MustCompile(`^BZh[1-9](1AY&SY|\x17rE8P)`)
	// aside matches the files of an archive that are not its table.
	aside = regexp.MustCompile(`(?i)^(\.|_|readme|licen[cs]e|citation)`)
)

// unpack undoes the file's compression, and gives its content and the start of that.
func (l *Lines) unpack() (*bufio.Reader, []byte, error) {
	var content io.Reader = l.file
	for range maxWrappings {
		in, head, err := peek(content)
		if err != nil {
			return nil, nil, err
		}
		content, err = l.unwrap(in, head)
		if content == nil || err != nil {
			return in, head, err
		}
	}
	return nil, nil, errors.New("the file is compressed too many times over; unpack it")
}

// unwrap undoes one layer. It gives nil if there is none.
func (l *Lines) unwrap(in io.Reader, head []byte) (io.Reader, error) {
	starts := func(magic string) bool { return bytes.HasPrefix(head, []byte(magic)) }
	switch {
	case starts("PK\x03\x04"):
		return l.unzip(in)
	case starts("\x1f\x8b"):
		l.wrappings = append(l.wrappings, "gzipped")
		return gzip.NewReader(in)
	case bzip2Magic.Match(head[:min(len(head), 10)]):
		l.wrappings = append(l.wrappings, "compressed with bzip2")
		return bzip2.NewReader(in), nil
	case starts("\x28\xb5\x2f\xfd"), starts("\x50\x2a\x4d\x18"): // pzstd starts with a frame that is skipped
		l.wrappings = append(l.wrappings, "compressed with zstd")
		decoder, err := zstd.NewReader(in, zstd.WithDecoderConcurrency(1))
		if err != nil {
			return nil, err
		}
		l.release = append(l.release, decoder.Close)
		return decoder, nil
	case starts("\xfd7zXZ\x00"), starts("7z\xbc\xaf"), starts("Rar!\x1a"), bytes.HasPrefix(head[min(len(head), 257):], []byte("ustar\x00")),
		bytes.HasPrefix(head[min(len(head), 257):], []byte("ustar  \x00")):
		return nil, errors.New("this is an xz, 7z, rar or tar archive; unpack it, or use gzip, zip, zstd or bzip2")
	case starts("PAR1\x15") && len(l.wrappings) > 0:
		return nil, errors.New("this is a Parquet file inside an archive; unpack it")
	}
	return nil, nil
}

// unzip gives the one table in a zip file, or the sheet of a workbook, which is a zip file too.
func (l *Lines) unzip(in io.Reader) (io.Reader, error) {
	info, err := l.file.Stat()
	if err != nil {
		return nil, err
	}
	archive, err := zip.NewReader(l.file, info.Size())
	if err != nil || len(l.wrappings) > 0 {
		return sheetAsText(l.spec, in)
	}
	var table *zip.File
	var names []string
	for _, file := range archive.File {
		switch {
		case file.Name == "[Content_Types].xml", strings.HasPrefix(file.Name, "xl/"):
			return sheetAsText(l.spec, in)
		case file.Name == "mimetype":
			return nil, errors.New("this is an OpenDocument file; save it as xlsx or CSV")
		case !file.FileInfo().IsDir() && !aside.MatchString(path.Base(file.Name)):
			table = file
			names = append(names, file.Name)
		}
	}
	if len(names) != 1 {
		return nil, fmt.Errorf("the zip file must hold one table, but holds %s; unzip it, and name the file or the folder", clip(fmt.Sprintf("%q", names), 200))
	}
	if table.Flags&1 != 0 {
		return nil, errors.New("the zip file is encrypted; unzip it")
	}
	l.wrappings = append(l.wrappings, "zipped")
	return table.Open()
}

// A filler fills the whole buffer at each read. A decompressor gives little at a time,
// and a scanner searches a long line from its start again after each read.
type filler struct {
	in  *bufio.Reader
	err error // known as soon as the last byte is handed out
}

func (f *filler) Read(buffer []byte) (int, error) {
	total := 0
	for total < len(buffer) && f.err == nil {
		var n int
		n, f.err = f.in.Read(buffer[total:])
		total += n
	}
	if f.err == nil {
		_, f.err = f.in.Peek(1)
	}
	if total > 0 {
		return total, nil
	}
	return 0, f.err
}
