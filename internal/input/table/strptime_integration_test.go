//go:build integration

package table

import (
	"os/exec"
	"strings"
	"testing"
)

// strptimeCases prints a format, a text, and what Python makes of it. Some texts have a digit changed.
const strptimeCases = `
import random
from datetime import datetime, timedelta, timezone
random.seed(1)
dates = ["%Y-%m-%d", "%d/%m/%y", "%Y_%m_%d", "%b %d, %Y", "%A %d %B %Y", "%Y.%j", "%Y %U %w", "%Y %W %a", "%G-W%V-%u", "%x"]
clocks = ["", " %H:%M", "T%H:%M:%S", " %I:%M:%S %p", " %H:%M:%S,%f", " %H.%M.%S:%f", " %X %z", " %Hh%M"]
for _ in range(20000):
    form = random.choice(dates) + random.choice(clocks)
    zone = timezone(timedelta(minutes=30 * random.randint(-20, 20)))
    text = datetime.fromtimestamp(random.uniform(0, 3e9), zone).strftime(form)
    if "%d" in form and random.random() < 0.3:
        text = text.replace("2", "3", 1)
    try:
        t = datetime.strptime(text, form)
        want = (t.astimezone(timezone.utc) if t.tzinfo else t).strftime("%Y-%m-%d %H:%M:%S.%f").rstrip("0").rstrip(".")
    except ValueError:
        want = "error"
    print(form, text, want, sep="|")
`

func TestTimeFormatAgreesWithPython(t *testing.T) {
	out, err := exec.CommandContext(t.Context(), "python3", "-c", strptimeCases).Output()
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.SplitSeq(strings.TrimSpace(string(out)), "\n") {
		fields := strings.Split(line, "|")
		at, err := parseWithFormat(fields[0], fields[1])
		got := string(at.append(nil))
		if err != nil {
			got = "error"
		}
		if got != fields[2] {
			t.Errorf("%s: got %s, %v", line, got, err)
		}
	}
}
