package syntax

import (
	"testing"
)

func TestHighlighter(t *testing.T) {
	for _, test := range []struct {
		dialect    Dialect
		text, want string
	}{
		{JKind, "(*@contract\nif *) if 12 --%MAIN -- if", "ccccccccccc\nccccc.kk.nn.aaaaaaa.ccccc"},
		{Kind2, "(*@contract\n" + `assume "a\"--" x; *)`, "aaaaaaaaaaa\nkkkkkk.nnnnnnn....aa"},
		{Kind2, "/* *) if\n*/ if // if", "cccccccc\ncc.kk.ccccc"},
		{Kind2, `(* " *) "open\`, "ccccccc.nnnnnn"},
	} {
		got := []byte(test.text)
		for i, class := range Classify(test.text, test.dialect) {
			if got[i] != '\n' {
				got[i] = byte(class)
			}
		}
		if string(got) != test.want {
			t.Errorf("%s\nis coloured\n%s\nwant\n%s", test.text, got, test.want)
		}
	}
}
