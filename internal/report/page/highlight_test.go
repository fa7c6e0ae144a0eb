package page

import (
	"cmp"
	"strings"
	"testing"
)

func TestHighlighter(t *testing.T) {
	for _, test := range []struct {
		kind2      bool
		text, want string
	}{
		{false, "(*@contract\nif *) if 12 --%MAIN -- if", "ccccccccccc\nccccc.kk.nn.aaaaaaa.ccccc"},
		{true, "(*@contract\n" + `assume "a\"--" x; *)`, "aaaaaaaaaaa\nkkkkkk.nnnnnnn....aa"},
		{true, "/* *) if\n*/ if // if", "cccccccc\ncc.kk.ccccc"},
		{true, `(* " *) "open\`, "ccccccc.nnnnnn"},
	} {
		h := highlighter{kind2: test.kind2}
		var got strings.Builder
		for line := range strings.SplitSeq(test.text, "\n") {
			for _, c := range h.colours([]rune(line)) {
				got.WriteRune(rune(cmp.Or(c, '.')))
			}
			got.WriteByte('\n')
		}
		if got.String() != test.want+"\n" {
			t.Errorf("%s\nis coloured\n%swant\n%s", test.text, &got, test.want)
		}
	}
}
