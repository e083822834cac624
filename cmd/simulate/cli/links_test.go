package cli

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/hindsight/hindsight/internal/testkit"
)

var (
	markdownLink = regexp.MustCompile(`\]\(([^)\s]+)\)`)
	codeSpan     = regexp.MustCompile("`[^`]*`")
	heading      = regexp.MustCompile(`^#+ (.*)`)
	notInAnchor  = regexp.MustCompile(`[^\pL\pN _-]`)
)

// prose gives the page's lines, with those of code blocks left empty.
func (p page) prose() []string {
	lines := slices.Clone(p.lines)
	for _, b := range p.blocks() {
		clear(lines[b.start:b.end])
	}
	return lines
}

// anchors gives the names by which a link can reach the page's headings, as GitHub makes them.
func (p page) anchors() (names []string) {
	for _, line := range p.prose() {
		if match := heading.FindStringSubmatch(line); match != nil {
			name := notInAnchor.ReplaceAllString(strings.ToLower(match[1]), "")
			names = append(names, strings.ReplaceAll(name, " ", "-"))
		}
	}
	return names
}

// brokenLinks gives the page's relative links that lead to no file, or to no heading.
func (p page) brokenLinks(t *testing.T) (broken []string) {
	t.Helper()
	for _, line := range p.prose() {
		for _, match := range markdownLink.FindAllStringSubmatch(codeSpan.ReplaceAllString(line, ""), -1) {
			link := match[1]
			if strings.Contains(link, "://") {
				continue
			}
			file, anchor, _ := strings.Cut(link, "#")
			target := p.path
			if file != "" {
				target = filepath.Join(filepath.Dir(p.path), file)
			}
			_, err := os.Stat(target)
			if err != nil || anchor != "" && !slices.Contains(readPage(t, target).anchors(), anchor) {
				broken = append(broken, link)
			}
		}
	}
	return broken
}

func TestManualLinksResolve(t *testing.T) {
	for _, p := range append(pages(t), readPage(t, filepath.Join(testkit.Root(), "CONTRIBUTING.md"))) {
		if broken := p.brokenLinks(t); broken != nil {
			t.Errorf("%s has links that lead nowhere: %q", p.name(), broken)
		}
	}
}

func TestBrokenLinksAreFound(t *testing.T) {
	text := "# Stop, and `go_on`\n```sh\n# comment\n```\n" +
		"[a](#stop-and-go_on) [b](a.md#stop-and-go_on) `f[T](x)` [c](b.md) [d](a.md#stop) [e](#comment)\n"
	got := readPage(t, testkit.File(t, "a.md", text)).brokenLinks(t)
	if want := []string{"b.md", "a.md#stop", "#comment"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestReadmeLinksToEveryPage(t *testing.T) {
	readme := strings.Join(readPage(t, filepath.Join(testkit.Root(), "README.md")).lines, "\n")
	for _, p := range pages(t) {
		if p.name() != "README.md" && !strings.Contains(readme, "](docs/"+p.name()+")") {
			t.Errorf("the README has no link to %s", p.name())
		}
	}
}
