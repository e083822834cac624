//go:build integration

package report

import (
	"context"
	"encoding/json"
	stdhtml "html"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"
)

// browse opens each page in Chromium, in a frame of that width, and gives what a
// JavaScript function returns there. The frames let a window be as narrow as a phone.
func browse(t *testing.T, pages []string, width, function string) (answers []string) {
	t.Helper()
	outer := `<meta charset="utf-8"><pre id="answers"></pre>`
	for _, page := range pages {
		outer += `<iframe width="` + width + `" height="800" srcdoc="` + stdhtml.EscapeString(page+"<script>probe = "+function+"</script>") + `"></iframe>`
	}
	outer += `<script>onload = async () => answers.textContent = JSON.stringify(
		await Promise.all(Array.from(frames, f => f.probe().catch(String))))</script>`
	dir := t.TempDir()
	path := filepath.Join(dir, "page.html")
	check(t, os.WriteFile(path, []byte(outer), 0o666))
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	defer cancel()
	dom, err := exec.CommandContext(ctx, "chromium", "--headless", "--no-sandbox", "--disable-gpu", "--disable-background-networking",
		"--user-data-dir="+filepath.Join(dir, "profile"), "--virtual-time-budget=30000", "--dump-dom", "file://"+path).Output()
	check(t, err)
	found := regexp.MustCompile(`<pre id="answers">(.+?)</pre>`).FindSubmatch(dom)
	if found == nil {
		t.Fatal("the pages gave no answer")
	}
	check(t, json.Unmarshal([]byte(stdhtml.UnescapeString(string(found[1]))), &answers))
	return answers
}

func TestPagesFitAndRunNoName(t *testing.T) {
	pages := []string{html(t, withMarkup(t))}
	for _, problem := range problems {
		pages = append(pages, html(t, open(t, frozen(problem))))
	}
	for _, width := range []string{"360", "1280"} {
		for i, answer := range browse(t, pages, width, `async () => {
			const page = document.documentElement, first = document.querySelector(".plot").getBoundingClientRect();
			if (document.title === "ran" || document.images.length) return "a name became markup";
			if (first.top > 500) return "the first plot is buried";
			document.querySelectorAll("details").forEach(d => d.open = true);
			const plots = [...document.querySelectorAll(".plot")].filter(p => p.clientWidth > 0);
			if (page.scrollWidth > page.clientWidth) return "the page scrolls sideways";
			if (plots.length < 2 || plots.some(p => p.clientWidth < 280)) return "plots are missing or too small";
			for (const plot of plots) for (const text of plot.querySelectorAll("text:not([display=none])")) {
				const a = text.getBoundingClientRect(), b = plot.getBoundingClientRect();
				if (a.left < b.left - 1 || a.right > b.right + 1 || a.top < b.top - 1 || a.bottom > b.bottom + 1) return "cut: " + text.textContent;
			}
			return "fine";
		}`) {
			if answer != "fine" {
				t.Errorf("page %d, %s pixels wide: %s", i, width, answer)
			}
		}
	}
}

func sees(t *testing.T, page, script string, want ...string) {
	t.Helper()
	got := browse(t, []string{page}, "1280", `async () => {
		const one = s => document.querySelector(s), seen = [];
		const shown = s => [...document.querySelectorAll(s)].filter(e => e.checkVisibility() && e.getAttribute("display") !== "none");
		`+script+`
		return seen.join("\n");
	}`)[0]
	if got != strings.Join(want, "\n") {
		t.Errorf("got\n%s\nwant\n%s", got, strings.Join(want, "\n"))
	}
}

// The server waits until 10, reaches (3, 4) at 15, and is home at 20.
func TestSliderMovesTheServer(t *testing.T) {
	sees(t, html(t, open(t, run(t, oneTrip, "x,y,release\n3,4,10\n", 1))), `
		const slider = one("input"), xs = one("#paths-0-0 .ahead").getAttribute("points").split(" ").map(parseFloat);
		const request = () => shown("#paths-0-0 [data-shown]").map(m => m.parentNode.getAttribute("fill") === "none" ? "ring" : "dot").join() || "unreleased";
		const look = () => seen.push([one("output").textContent, request(),
			((one("#paths-0-0 .mover").getAttribute("cx") - xs[0]) / (xs[2] - xs[0])).toFixed(2), one("button").textContent].join(" "));
		for (const value of [250, 550, 750, 875]) {
			slider.value = value;
			slider.dispatchEvent(new Event("input"));
			look();
		}
		one("button").click();
		look();
		await new Promise(done => setTimeout(done, 15000));
		look();`,
		"time 5 unreleased 0.00 Play", "time 11 ring 0.20 Play", "time 15 dot 1.00 Play", "time 17.5 dot 0.50 Play",
		"time 17.5 dot 0.50 Pause", "time 20 dot 0.00 Play")
}

func TestButtonsStepThroughTheGraph(t *testing.T) {
	sees(t, html(t, open(t, run(t, twoRequests, twoRequestsEdges, 1))), `
		for (const button of [".back", ".back", ".next", ".next"]) {
			one(button).click();
			seen.push(one("output").textContent + ": " + shown("#graph-0-0 text[data-shown]").map(e => e.textContent) + "; " +
				shown("#graph-0-0 .steps span").map(e => e.textContent.split(". ").at(-1)));
		}`,
		"1 of 2: ann; It goes to node desk, which adds 1.", "0 of 2: ; No request has come yet.",
		"1 of 2: ann; It goes to node desk, which adds 1.", "2 of 2: ann,bo; Hindsight gives it to node desk.")
}

func TestChoosersShowOnePointAndOnePolicy(t *testing.T) {
	scenario := strings.Replace(oneTrip, `"replan"`, `"replan", "wogi"`, 1) + "\nsweep = { 'instance.speed' = [1, 2] }"
	sees(t, html(t, open(t, run(t, scenario, "x,y\n3,4\n", 1))), `
		for (const [select, index] of [["#runs .chooser", 0], ["#runs .chooser", 1], ["#policy", 2], ["#policy", 1]]) {
			one(select).selectedIndex = index;
			one(select).dispatchEvent(new Event("change"));
			seen.push(shown("figure").map(e => e.id).join(" "));
		}`,
		"finding paths-0-1 paths-0-hindsight", "finding paths-1-1 paths-1-hindsight",
		"finding paths-1-0 paths-1-hindsight", "finding paths-1-0 paths-1-1 paths-1-hindsight")
}
