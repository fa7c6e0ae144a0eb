// Package output writes what the harnesses measure: Markdown for the manual,
// and the charts and CSV files that go with it.
package output

import (
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"time"
)

// Missing stands for a figure that nothing was measured for.
const Missing = "–"

// Table writes a Markdown table and a blank line. The first row is the header,
// and all columns but the first are aligned right.
func Table(w io.Writer, rows [][]string) {
	for i, row := range rows {
		for _, cell := range row {
			fmt.Fprint(w, "| ", strings.ReplaceAll(cell, "|", `\|`), " ")
		}
		fmt.Fprintln(w, "|")
		if i == 0 {
			fmt.Fprintln(w, "| --- |"+strings.Repeat(" ---: |", len(row)-1))
		}
	}
	fmt.Fprintln(w)
}

// List writes a sentence and its items, unless there are none.
func List(w io.Writer, sentence string, items []string) {
	if len(items) > 0 {
		fmt.Fprintf(w, "%s\n\n- %s\n\n", sentence, strings.Join(items, "\n- "))
	}
}

// Code quotes a name, so that Markdown shows it as it is.
func Code(name string) string {
	return "`" + strings.NewReplacer("`", "'", "\n", " ").Replace(name) + "`"
}

// Number has three significant digits, or all those before the point.
func Number(x float64) string {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return Missing
	}
	decimals := 0
	if x != 0 {
		decimals = max(0, 2-int(math.Floor(math.Log10(math.Abs(x)))))
	}
	whole, fraction, hasFraction := strings.Cut(strconv.FormatFloat(x, 'f', decimals, 64), ".")
	if hasFraction {
		return whole + "." + fraction
	}
	return grouped(whole)
}

// Count writes an integer with commas between its thousands.
func Count(n int) string { return grouped(strconv.Itoa(n)) }

func grouped(digits string) string {
	for i := len(digits) - 3; i > 0 && digits[i-1] != '-'; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

// Times writes a ratio.
func Times(ratio float64) string { return withUnit(ratio, "×") }

// Percent writes a share, of which 1 is the whole.
func Percent(share float64) string { return withUnit(100*share, "%") }

// Duration writes milliseconds below a second, and seconds from there.
func Duration(d time.Duration) string {
	if d < time.Second {
		return withUnit(1000*d.Seconds(), " ms")
	}
	return withUnit(d.Seconds(), " s")
}

// Megabytes writes a size in units of 2²⁰ bytes.
func Megabytes(bytes int64) string { return withUnit(float64(bytes)/(1<<20), " MB") }

func withUnit(x float64, unit string) string {
	if text := Number(x); text != Missing {
		return text + unit
	}
	return Missing
}
