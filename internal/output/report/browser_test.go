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
	var pages []string
	for _, problem := range problems {
		pages = append(pages, html(t, withMarkup(open(t, frozen(problem)))))
	}
	for _, width := range []string{"360", "1280"} {
		for i, answer := range browse(t, pages, width, `async () => {
			const page = document.documentElement, plots = [...document.querySelectorAll(".plot")];
			if (document.title === "ran" || document.images.length) return "a name became markup";
			if (page.scrollWidth > page.clientWidth) return "the page scrolls sideways";
			if (plots.length < 2 || plots.some(p => p.clientWidth < 280)) return "plots are missing or too small";
			return "fine";
		}`) {
			if answer != "fine" {
				t.Errorf("%s, %s pixels wide: %s", problems[i], width, answer)
			}
		}
	}
}

// The server waits until 10, reaches (3, 4) at 15, and is home at 20.
func TestSliderMovesTheServer(t *testing.T) {
	page := html(t, open(t, run(t, oneTrip, "x,y,release\n3,4,10\n", 1)))
	got := browse(t, []string{page}, "1280", `async () => {
		const one = s => document.querySelector(s), slider = one("input"), request = one("circle[data-times]");
		const origin = +one(".server").getAttribute("cx"), seen = [];
		const look = () => seen.push([one("output").textContent, request.classList[0],
			((one(".server").getAttribute("cx") - origin) / (request.getAttribute("cx") - origin)).toFixed(2), one("button").textContent].join(" "));
		const wait = ms => new Promise(done => setTimeout(done, ms));
		for (const value of [250, 550, 750, 875]) {
			slider.value = value;
			slider.dispatchEvent(new Event("input"));
			look();
		}
		one("button").click();
		look();
		await wait(15000);
		look();
		return seen.join("\n");
	}`)[0]
	if want := strings.Join([]string{
		"time 5 unreleased 0.00 Play", "time 11 ring 0.20 Play", "time 15 dot 1.00 Play", "time 17.5 dot 0.50 Play",
		"time 17.5 dot 0.50 Pause", "time 20 dot 0.00 Play",
	}, "\n"); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}
