package table

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
)

// MaxLine is the longest line, in bytes.
const MaxLine = 64 << 20

const headSize = 256 << 10

// Lines reads a text file line by line, as UTF-8, whatever its compression,
// encoding and line endings.
type Lines struct {
	spec      *Spec
	file      *os.File
	text      *filler // the content, unpacked and decoded
	scanner   *bufio.Scanner
	wrappings []string   // what was undone to reach the text, such as "gzipped"
	release   []func()   // frees what unpacking holds
	separator *separator // set if the cells are parted in an unusual way
	pending   []byte     // a line that atEnd has read ahead
	head      []byte
	number    int
	legacy    bool
	err       error
}

// OpenLines opens a text file.
func OpenLines(spec *Spec) (*Lines, error) {
	file, err := os.Open(spec.Path)
	if err != nil {
		return nil, spec.failed(err)
	}
	l := &Lines{spec: spec, file: file}
	if err := l.start(); err != nil {
		l.Close()
		return nil, spec.failed(err)
	}
	return l, nil
}

func (s *Spec) failed(err error) error {
	if path, ok := errors.AsType[*fs.PathError](err); ok {
		err = path.Err
	}
	if errors.Is(err, io.ErrUnexpectedEOF) {
		err = errors.New("the file is cut short")
	}
	err = fmt.Errorf("%s: %w", s.Name, err)
	if errors.Is(err, fs.ErrNotExist) {
		return s.named(err)
	}
	return err
}

func peek(r io.Reader) (*bufio.Reader, []byte, error) {
	in := bufio.NewReaderSize(r, headSize)
	head, err := in.Peek(headSize)
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return in, head, err
}

func (l *Lines) start() error {
	in, head, err := l.unpack()
	if err != nil {
		return err
	}
	enc, err := l.encoding(head)
	if err == nil && enc != nil {
		l.wrappings = append(l.wrappings, cmp.Or(l.spec.Encoding, "UTF-16"))
		in, head, err = peek(enc.NewDecoder().Reader(in))
	}
	if err != nil {
		return err
	}
	if bytes.IndexByte(head, 0) >= 0 {
		return errors.New("this is not a text file, nor Parquet or xlsx")
	}
	for bytes.HasPrefix(head, []byte("\ufeff")) {
		head = head[3:]
		_, _ = in.Discard(3) // they are buffered
	}
	l.head = bytes.Clone(head)
	l.text = &filler{in: in}
	l.scanner = bufio.NewScanner(l.text)
	l.scanner.Buffer(make([]byte, headSize), MaxLine)
	l.scanner.Split(splitLines)
	return nil
}

// encoding gives nil for UTF-8.
func (l *Lines) encoding(head []byte) (encoding.Encoding, error) {
	zeros := bytes.Count(head, []byte{0})
	switch {
	case bytes.HasPrefix(head, []byte{0xff, 0xfe}), zeros > len(head)/3 && len(head) > 1 && head[0] != 0 && head[1] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), nil
	case bytes.HasPrefix(head, []byte{0xfe, 0xff}), zeros > len(head)/3 && len(head) > 1 && head[0] == 0 && head[1] != 0:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), nil
	case l.spec.Encoding != "":
		enc, err := htmlindex.Get(l.spec.Encoding)
		if err != nil {
			return nil, fmt.Errorf("unknown encoding %q: give a name such as windows-1250 or shift_jis", l.spec.Encoding)
		}
		return enc, nil
	}
	return nil, nil
}

// splitLines ends a line at LF, CRLF or CR.
func splitLines(data []byte, atEOF bool) (int, []byte, error) {
	line, _, ended := bytes.Cut(data, []byte("\n"))
	text := bytes.TrimRight(line, "\r") // Python's csv module writes CR CR LF on Windows
	switch cr := bytes.IndexByte(text, '\r'); {
	case cr >= 0:
		return cr + 1, text[:cr], nil
	case ended:
		return len(line) + 1, line[:len(text)], nil
	case atEOF && len(data) > 0:
		return len(data), line[:len(text)], nil
	}
	return 0, nil, nil
}

// Head gives the file's first lines, by which its format is told.
func (l *Lines) Head() [][]byte {
	var lines [][]byte
	for rest := l.head; len(rest) > 0; {
		n, line, _ := splitLines(rest, len(l.head) < headSize-8 || len(lines) == 0)
		if n == 0 {
			break
		}
		lines = append(lines, toUTF8(line))
		rest = rest[n:]
	}
	return lines
}

func toUTF8(line []byte) []byte {
	if !utf8.Valid(line) {
		line, _ = charmap.Windows1252.NewDecoder().Bytes(line) // every byte decodes
	}
	return line
}

// Next gives the next line, which is valid until the following call.
func (l *Lines) Next() ([]byte, bool) {
	if line := l.pending; line != nil {
		l.pending = nil
		return line, true
	}
	if !l.scanner.Scan() {
		if err := l.scanner.Err(); errors.Is(err, bufio.ErrTooLong) {
			l.err = fmt.Errorf("%s:%d: the line is longer than the limit of %d MB", l.spec.Name, l.number+1, MaxLine>>20)
		} else if err != nil {
			l.err = l.spec.failed(err)
		}
		return nil, false
	}
	l.number++
	line := l.scanner.Bytes()
	if len(line) > 0 && (line[0] == 0xef || line[0] == 0x1a) { // left where files were joined, or by DOS
		line = bytes.TrimLeft(line, "\ufeff\x1a")
	}
	if !utf8.Valid(line) {
		if !l.legacy {
			l.spec.Notef("line %d is not UTF-8, so it is read as Windows-1252; `encoding` names another", l.number)
		}
		l.legacy, line = true, toUTF8(line)
	}
	if l.separator != nil {
		line = l.separator.rewrite(line)
	}
	return line, true
}

// skip passes over so many lines.
func (l *Lines) skip(lines int) {
	for range lines {
		l.Next()
	}
}

// nearEnd reports whether all that is left of the file lies in the buffer.
func (l *Lines) nearEnd() bool { return l.text.err != nil }

// atEnd reports whether only empty rows are left. Like Next, it spoils the current line.
func (l *Lines) atEnd() bool {
	for line, ok := l.Next(); ok; line, ok = l.Next() {
		if len(bytes.Trim(line, " \t,;|")) > 0 {
			l.pending = line
			return false
		}
	}
	return true
}

// Err is what stopped Next before the end of the file, if anything did.
func (l *Lines) Err() error { return l.err }

// Errorf makes an error that starts with the file and the current line.
func (l *Lines) Errorf(format string, args ...any) error {
	return fmt.Errorf("%s:%d: %w", l.spec.Name, l.number, fmt.Errorf(format, args...))
}

// Close releases the file.
func (l *Lines) Close() {
	for _, release := range l.release {
		release()
	}
	_ = l.file.Close()
}

// ReadText gives a whole text file as UTF-8, with LF line endings.
func ReadText(spec *Spec) ([]byte, error) {
	l, err := OpenLines(spec)
	if err != nil {
		return nil, err
	}
	defer l.Close()
	var text []byte
	for line, ok := l.Next(); ok; line, ok = l.Next() {
		text = append(append(text, line...), '\n')
		if len(text) > MaxLine {
			return nil, l.Errorf("the file is longer than the limit of %d MB", MaxLine>>20)
		}
	}
	return text, l.Err()
}

// StreamText hands a text file's content to read, as UTF-8. It suits a format whose lines may be of any length.
func StreamText(spec *Spec, read func(io.Reader) error) error {
	l, err := OpenLines(spec)
	if err != nil {
		return err
	}
	defer l.Close()
	if err := read(l.text); err != nil {
		return fmt.Errorf("%s: %w", spec.Name, err)
	}
	return nil
}

// Head gives a file's first lines, by which a problem tells its own formats. It gives nil
// for a file that is no text, or cannot be read: opening that as a table says why.
func Head(spec *Spec) [][]byte {
	if spec.Rows != nil {
		return nil
	}
	l, err := OpenLines(spec)
	if err != nil {
		return nil
	}
	defer l.Close()
	head := l.Head()
	return head[:min(len(head), 100)]
}

// Number is that of the current line, from 1.
func (l *Lines) Number() int { return l.number }
