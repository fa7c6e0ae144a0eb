package text

import (
	"strings"

	"github.com/lustrace/lustrace/internal/report"
)

// Tone is a terminal's code for a colour or a weight. Words always say the same without it.
type Tone string

// The tones.
const (
	Success Tone = "32"
	Alarm   Tone = "1;31"
	Caution Tone = "33"
	Strong  Tone = "1"
)

// Paint returns text in the tone, or as it is if colour is off.
func (tone Tone) Paint(text string, colour bool) string {
	if !colour || text == "" {
		return text
	}
	return "\x1b[" + string(tone) + "m" + text + "\x1b[0m"
}

// paint colours a finished line: a heading, which has no indent, or the verdict that starts a row.
func (t *Writer) paint(line string) string {
	if !t.Colour {
		return line
	}
	if !strings.HasPrefix(line, " ") {
		return Strong.Paint(line, true)
	}
	for verdict, tone := range map[report.Verdict]Tone{
		report.Valid: Success, report.Invalid: Alarm, report.Unknown: Caution,
	} {
		if rest, isRow := strings.CutPrefix(line, "  "+string(verdict)+columnGap); isRow {
			return "  " + tone.Paint(string(verdict), true) + columnGap + rest
		}
	}
	return line
}
