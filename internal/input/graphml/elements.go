package graphml

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"
)

// An element is an opening tag, with the line on which it begins.
type element struct {
	xml.StartElement
	line int
}

// attribute gives an attribute's value, or "". One with a prefix belongs to some extension, and does not count.
func (e element) attribute(name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name && a.Name.Space == "" {
			return a.Value
		}
	}
	return ""
}

func errorAt(line int, format string, args ...any) error {
	return fmt.Errorf("line %d: %w", line, fmt.Errorf(format, args...))
}

// A scanner walks through XML, and gives each error its line.
type scanner struct {
	source  *source
	decoder *xml.Decoder
}

func newScanner(r io.Reader) scanner {
	s := &source{reader: r}
	return scanner{s, newDecoder(s)}
}

func (s scanner) line() int {
	line, _ := s.decoder.InputPos()
	return line
}

// outermost gives the next element that lies in no other, if the file has one.
func (s scanner) outermost() (e element, found bool, err error) {
	for {
		line := s.line()
		token, err := s.decoder.Token()
		if errors.Is(err, io.EOF) {
			return element{}, false, nil
		}
		if err != nil {
			return element{}, false, s.explain(err)
		}
		switch t := token.(type) {
		case xml.StartElement:
			return element{t, line}, true, nil
		case xml.CharData:
			if words := bytes.TrimLeft(t, " \t\r\n"); len(words) > 0 {
				line += bytes.Count(t[:len(t)-len(words)], []byte("\n"))
				return element{}, false, errorAt(line, "this is not GraphML: there is text outside <graphml>")
			}
		}
	}
}

// children visits each element within the open one, and closes it. A visit must read or skip its element to the end.
func (s scanner) children(visit func(element) error) error {
	for {
		line := s.line()
		token, err := s.decoder.Token()
		if err != nil {
			return s.explain(err)
		}
		switch t := token.(type) {
		case xml.StartElement:
			if err := visit(element{t, line}); err != nil {
				return err
			}
		case xml.EndElement:
			return nil
		}
	}
}

// text gives the text in the open element, without the space around it, and closes the element.
func (s scanner) text() (string, error) {
	var text strings.Builder
	for {
		token, err := s.decoder.Token()
		if err != nil {
			return "", s.explain(err)
		}
		switch t := token.(type) {
		case xml.CharData:
			text.Write(t)
		case xml.StartElement:
			return "", errorAt(s.line(), "expected a plain value, but found <%s>", t.Name.Local)
		case xml.EndElement:
			return strings.TrimSpace(text.String()), nil
		}
	}
}

// skip closes the open element, whatever it holds.
func (s scanner) skip() error {
	if err := s.decoder.Skip(); err != nil {
		return s.explain(err)
	}
	return nil
}

// explain rewords an error of the decoder.
func (s scanner) explain(err error) error {
	if name, ok := errors.AsType[unknownEncoding](err); ok {
		return errorAt(s.line(), "%w", name)
	}
	syntax, ok := errors.AsType[*xml.SyntaxError](err)
	switch {
	case s.source.err != nil && !errors.Is(s.source.err, io.EOF):
		return errorAt(s.line(), "%w", s.source.err)
	case !ok:
		return errorAt(s.line(), "%w", err)
	case strings.HasPrefix(syntax.Msg, "unexpected EOF"):
		return errorAt(syntax.Line, "the file ends before </graphml>, so it may have been cut short")
	}
	return errorAt(syntax.Line, "the XML is not well formed: %s", syntax.Msg)
}
