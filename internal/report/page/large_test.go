package page_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"github.com/lustrace/lustrace/internal/command"
	"github.com/lustrace/lustrace/internal/command/ivccmd"
	"github.com/lustrace/lustrace/internal/command/reportcmd"
	"github.com/lustrace/lustrace/internal/report"
	"github.com/lustrace/lustrace/internal/report/document"
	"github.com/lustrace/lustrace/internal/testkit"
)

// plant is a model of 200 channels, each with a property and 25 equations.
func plant(t testing.TB) string {
	const channels, stages, liveStages = 200, 20, 12
	var nodes, body strings.Builder
	var properties []string
	for i := range channels {
		fmt.Fprintf(&nodes,
			"node Channel%d(demand, enable: bool) returns (drive: bool);\nvar primary, backup, spare", i)
		for s := range stages {
			fmt.Fprint(&nodes, ", s", s)
		}
		fmt.Fprint(&nodes,
			": bool;\nlet\n  primary = enable;\n  backup = enable;\n  s0 = primary and backup and demand;\n")
		for s := 1; s < stages; s++ {
			fmt.Fprintf(&nodes, "  s%d = s%d and (true -> pre demand);\n", s, s-1)
		}
		fmt.Fprintf(&nodes, "  spare = not s%d;\n  drive = s%d;\ntel\n\n", stages-1, liveStages-1)
		fmt.Fprintf(&body, "  -- Channel %d drives only when enabled.\n"+
			"  ok%[1]d = Channel%[1]d(demand, enable) => enable;\n  --%%PROPERTY ok%[1]d;\n", i)
		properties = append(properties, fmt.Sprint("ok", i))
	}
	return testkit.File(t, "plant.lus",
		fmt.Sprintf("%snode plant(demand, enable: bool) returns (%s: bool);\nlet\n%stel\n",
			&nodes, strings.Join(properties, ", "), &body))
}

func TestLargeModelStaysUsable(t *testing.T) {
	options := command.Options{}
	b := open(t, ivccmd.Run(t.Context(), &options, plant(t), ivccmd.Question{Mode: report.AllMode}))
	b.want(".card p", "200 of 200 valid | 64% of 5000 elements covered")
	b.holds(visible("[data-id=properties] tbody tr") + ".length === 10")
	b.click("[data-id=properties] .more", "Show all 200")
	b.click("[data-id=properties] a", "ok150")
	b.want(".toolbar .counts", "14 MUST 2 MAY 4984 IRR")
	b.holds(
		`{ const {top} = document.querySelector(".chunk > .may").getBoundingClientRect(); 100 < top && top < innerHeight }`,
	)

	b.click("nav a", "Matrix")
	b.want("output.counts", "5000 of 5000 elements, 200 of 200 requirements")
	b.holds(`document.querySelectorAll(".grid td").length < 2000`)
	b.do(chromedp.Evaluate[chromedp.Void](`document.querySelector(".viewport").scrollTo(1e6, 1e6)`))
	b.want("tr.node button", "plant")
	b.click(`[title="ok199 is MUST for ok199"]`, "")
	b.want(".banner .text", "Channel 199 drives only when enabled.")

	b.click("nav a", "Matrix")
	b.typeInto(`[aria-label="Find an element"]`, "Channel120.drive")
	b.click(".uses button", "1")
	b.click(`[title="Channel120.drive is MUST for ok120"]`, "")
	b.want(".facts h3", "Channel120.drive MUST")
}

// BenchmarkOpen times a page from the request to its first drawing, and the
// first drawing of each other tab. MODELS may list further models, as PATH lists folders.
func BenchmarkOpen(b *testing.B) {
	for _, path := range append(filepath.SplitList(os.Getenv("MODELS")), plant(b)) {
		b.Run(filepath.Base(path), func(b *testing.B) {
			options, question := command.Options{}, reportcmd.Question{MaxTraces: 1000}
			question.Metrics = []report.Metric{report.MustMetric, report.ModelMetric, report.SliceMetric}
			address := save(b, document.New(reportcmd.Run(b.Context(), &options, path, question)))
			browser := newBrowser(b)
			spent := map[string]time.Duration{}
			timed := func(name string, work func()) {
				start := time.Now()
				work()
				spent[name] += time.Since(start)
			}
			for b.Loop() {
				browser.do(chromedp.Navigate("about:blank"))
				timed("open", func() { browser.do(chromedp.Navigate(address)) })
				for _, tab := range []string{"Traces", "Matrix", "Source"} {
					timed(strings.ToLower(tab), func() { browser.click("nav a", tab) })
				}
				timed("choose", func() { browser.click(".item:last-child", "") })
			}
			for name, total := range spent {
				b.ReportMetric(float64(total.Milliseconds())/float64(b.N), name+"-ms")
			}
		})
	}
}
