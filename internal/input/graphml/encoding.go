package graphml

import (
	"bufio"
	"encoding/xml"
	"fmt"
	"io"
	"strings"

	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
)

// newDecoder reads XML in the encoding that its first bytes show, or else in the one that it declares.
func newDecoder(r io.Reader) *xml.Decoder {
	text, known := withoutBOM(r)
	d := xml.NewDecoder(text)
	d.CharsetReader = func(name string, rest io.Reader) (io.Reader, error) {
		// If the declaration could be read byte by byte, the file is not in the UTF-16 that it may claim.
		if known || strings.HasPrefix(strings.ToLower(name), "utf-16") {
			return rest, nil
		}
		encoding, err := htmlindex.Get(name)
		if err != nil { // Python writes latin-1 for latin1
			encoding, err = htmlindex.Get(strings.NewReplacer("-", "", "_", "").Replace(name))
		}
		if err != nil {
			return nil, unknownEncoding(name)
		}
		return encoding.NewDecoder().Reader(rest), nil
	}
	return d
}

type unknownEncoding string

func (name unknownEncoding) Error() string {
	return fmt.Sprintf("the encoding %q is unknown: save the file as UTF-8", string(name))
}

// withoutBOM drops a byte order mark, and turns UTF-16 into UTF-8. It reports whether the first bytes showed the encoding.
func withoutBOM(r io.Reader) (text io.Reader, known bool) {
	buffered := bufio.NewReaderSize(r, 1<<16)
	head, err := buffered.Peek(3)
	if err != nil {
		return buffered, false // the next read meets the error again
	}
	switch start := string(head[:2]); {
	case string(head) == "\xef\xbb\xbf":
		_, _ = buffered.Discard(3) // cannot fail after Peek
		return buffered, true
	case start == "\xff\xfe" || start == "<\x00":
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder().Reader(buffered), true
	case start == "\xfe\xff" || start == "\x00<":
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewDecoder().Reader(buffered), true
	}
	return buffered, false
}

// A source keeps its reader's first error. The decoder loses one that comes within a character, and blames the XML.
type source struct {
	reader io.Reader
	err    error
}

func (s *source) Read(p []byte) (n int, err error) {
	if s.err == nil {
		n, s.err = s.reader.Read(p)
	}
	return n, s.err
}
