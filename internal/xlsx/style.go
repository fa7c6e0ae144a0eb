package xlsx

import (
	"bufio"
	"fmt"
)

// Style is the look of a cell.
type Style uint8

// The styles.
const (
	Plain Style = iota + 1 // 0 is for the cells that are never written
	Code
	Percent
	Header
	TurnedHeader // reads upwards, over a narrow column
	Green
	Red
	Amber
	Blue
	PaleBlue
	Grey
)

func writeStyles(out *bufio.Writer) {
	const (
		regular, bold, mono   = 0, 1, 2
		generalFormat         = 0
		percentFormat         = 164 // the first number that is free for a format of one's own
		wrapped               = `vertical="top" wrapText="1"`
		centred               = `vertical="top" horizontal="center"`
		reservedFills, header = 2, "DDE3EA"
	)
	styles := [...]struct {
		font, format    int
		fill, alignment string
	}{
		Plain:        {regular, generalFormat, "", wrapped},
		Code:         {mono, generalFormat, "", wrapped},
		Percent:      {regular, percentFormat, "", `vertical="top" horizontal="right"`},
		Header:       {bold, generalFormat, header, `vertical="bottom" wrapText="1"`},
		TurnedHeader: {bold, generalFormat, header, `vertical="bottom" horizontal="left" textRotation="90"`},
		Green:        {regular, generalFormat, "CDEBD5", centred},
		Red:          {bold, generalFormat, "F9D0CC", centred},
		Amber:        {regular, generalFormat, "FCE9B8", centred},
		Blue:         {bold, generalFormat, "B5D0F5", centred},
		PaleBlue:     {regular, generalFormat, "DDF3F0", centred},
		Grey:         {regular, generalFormat, "ECECEC", centred},
	}
	fmt.Fprintf(out, `<styleSheet xmlns="%s"><numFmts><numFmt numFmtId="%d" formatCode="0.0%%"/></numFmts>`, mainSpace, percentFormat)
	fmt.Fprint(out, `<fonts><font><sz val="11"/><name val="Calibri"/></font><font><b/><sz val="11"/><name val="Calibri"/></font>`,
		`<font><sz val="10"/><name val="Consolas"/></font></fonts>`,
		`<fills><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill>`)
	var fills [len(styles)]int
	next := reservedFills
	for i, style := range styles {
		if style.fill != "" {
			fmt.Fprintf(out, `<fill><patternFill patternType="solid"><fgColor rgb="FF%s"/></patternFill></fill>`, style.fill)
			fills[i], next = next, next+1
		}
	}
	fmt.Fprint(out, `</fills><borders><border><left/><right/><top/><bottom/><diagonal/></border></borders>`,
		`<cellStyleXfs><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs><cellXfs>`)
	for i, style := range styles {
		// With quotePrefix, text stays text even after someone edits its cell.
		fmt.Fprintf(out, `<xf numFmtId="%d" fontId="%d" fillId="%d" borderId="0" xfId="0" quotePrefix="%t" `+
			`applyNumberFormat="1" applyFont="1" applyFill="1" applyAlignment="1"><alignment %s/></xf>`,
			style.format, style.font, fills[i], Style(i) == Plain || Style(i) == Code, style.alignment)
	}
	fmt.Fprint(out, `</cellXfs><cellStyles><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>`)
}
