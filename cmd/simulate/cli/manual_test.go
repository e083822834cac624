package cli

import (
	"bytes"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/spf13/cobra"

	"github.com/hindsight/hindsight/internal/testkit"
)

// manual gives each page's blocks in one language, but not those that name a file.
func manual(t *testing.T, language string) map[string][]string {
	t.Helper()
	blocks := map[string][]string{}
	for _, p := range pages(t) {
		if regexp.MustCompile(`(?m)^    +(time )?(simulate|go) `).MatchString(strings.Join(p.lines, "\n")) {
			t.Errorf("%s has a command outside an sh block, where no test finds it", p.name())
		}
		for _, b := range p.blocks() {
			if b.language == language && b.file == "" {
				blocks[p.name()] = append(blocks[p.name()], p.text(b))
			}
		}
	}
	if len(blocks) == 0 {
		t.Fatal("no block was found")
	}
	return blocks
}

var (
	// plainCommand matches a command of ours in which a shell would only split words and drop single quotes.
	plainCommand = regexp.MustCompile(`^(?:simulate|go run \./cmd/simulate) ((?:[^#'"<>|&;$]|'[^']*')*)(#.*)?$`)
	shellWord    = regexp.MustCompile(`(?:[^\s']|'[^']*')+`)
)

// goAlone gives the arguments of a command of ours that needs nothing else. The integration tests run the other lines.
func goAlone(line string) (args []string, ok bool) {
	match := plainCommand.FindStringSubmatch(strings.TrimSpace(line))
	if match == nil || strings.HasPrefix(match[1], "submit") || strings.Contains(match[1], "--external") {
		return nil, false
	}
	for _, word := range shellWord.FindAllString(match[1], -1) {
		args = append(args, strings.ReplaceAll(word, "'", ""))
	}
	return args, true
}

func succeeds(t *testing.T, args ...string) string {
	t.Helper()
	var out, notes bytes.Buffer
	if simulate(t.Context(), args, &out, &notes) != done {
		t.Errorf("simulate %s\n%s%s", strings.Join(args, " "), &out, &notes)
	}
	return out.String()
}

func runLines(t *testing.T, lines string) {
	t.Helper()
	t.Chdir(t.TempDir())
	for line := range strings.Lines(lines) {
		if args, ok := goAlone(line); ok {
			succeeds(t, args...)
		}
	}
}

func TestManualScenariosRun(t *testing.T) {
	for page, blocks := range manual(t, "toml") {
		for _, scenario := range blocks {
			t.Run(page, func(t *testing.T) {
				dir := t.TempDir()
				scenario = regexp.MustCompile(`"[^"]+\.(csv|parquet)"`).ReplaceAllStringFunc(scenario, func(name string) string {
					if name == `"auctions.csv"` {
						return "'" + testkit.File(t, "auctions.csv", "type,node,bid\nlot1,ann,2\nlot1,bo,3\n") + "'"
					}
					found, _ := filepath.Glob(testkit.Shared(t, "data/*/"+strings.Trim(name, `"`)))
					return "'" + append(found, name)[0] + "'"
				})
				succeeds(t, "run", testkit.File(t, "study.toml", scenario), "--out", dir)
			})
		}
	}
}

func TestEveryHelpHasAnExampleThatRuns(t *testing.T) {
	var visit func(cmd *cobra.Command)
	visit = func(cmd *cobra.Command) {
		t.Run(cmd.CommandPath(), func(t *testing.T) {
			if help := succeeds(t, append(strings.Fields(cmd.CommandPath())[1:], "--help")...); !strings.Contains(help, "Examples:\n  simulate ") {
				t.Errorf("there is no example in\n%s", help)
			}
			runLines(t, cmd.Example)
		})
		for _, sub := range cmd.Commands() {
			visit(sub)
		}
	}
	visit(rootCommand(nil, nil))
}

func TestCompletion(t *testing.T) {
	for typed, want := range map[string]string{
		"run triangle-":                            "triangle-random-order",
		"run --problem a":                          "adwords assignment allocation",
		"run --arrivals p":                         "permutation poisson",
		"run --problem rewards --policy greedy,r":  "greedy,ranking",
		"run --problem matching --policy greedy,r": "greedy,random greedy,ranking greedy,regularized-greedy",
		"replay results --policy rank":             "ranking",
		"run --policy greedy,swor:sa":              "greedy,swor:samples=",
		"worst --problem dispatch --against e":     "earliest",
		"list policies d":                          "dispatch",
		"list po":                                  "policies",
	} {
		var got []string
		for line := range strings.Lines(succeeds(t, strings.Fields(cobra.ShellCompRequestCmd+" "+typed)...)) {
			if !strings.HasPrefix(line, ":") {
				got = append(got, strings.Fields(line)[0])
			}
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s: got %q, want %s", typed, got, want)
		}
	}
}

func TestListForOneProblem(t *testing.T) {
	out := succeeds(t, "list", "policies", "weighted-matching")
	if !strings.Contains(out, "marginal-prices") || strings.Count(out, "Policies for") != 1 {
		t.Errorf("got\n%s", out)
	}
	var notes bytes.Buffer
	if simulate(t.Context(), []string{"list", "policies", "matchng"}, new(bytes.Buffer), &notes) == done || !strings.Contains(notes.String(), `"matching"`) {
		t.Errorf("a misspelt problem gives %q", &notes)
	}
}
