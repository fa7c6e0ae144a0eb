package tighten_test

import (
	"strings"
	"testing"
	"time"

	"github.com/lustrace/lustrace/internal/mutation/mutationtest"
	"github.com/lustrace/lustrace/internal/mutation/tighten"
)

// In the design, y follows a, off is never true, n counts from 0 to 3, and r is n/8.
const design = `const LIMIT = 10;
node within(x: bool; k: int) returns (ok: bool); var late: int; let late = if x then 0 else (0 -> pre late) + 1; ok = late <= k; tel
node top(a, b: bool) returns (y, off: bool; n: int; r: real); var p, q, other: bool;
let y = a; off = false -> pre off and a; n = 0 -> if pre n < 3 then pre n + 1 else 0; r = real(n) / 8.0; --%PROPERTY p; --%PROPERTY other;
`

func TestProposals(t *testing.T) {
	for _, c := range []struct {
		kinds, equations, want string
	}{
		{"drop", "p = a and b => y;", "p = a => y;"},
		{"drop", "p = a => y or off;", "p = a => y;"},
		{"drop", "p = q; q = b => n <= 3;", "q = n <= 3;"},
		{"drop strengthen", "p = off and a => y;", "p = not (off and a);"},
		{"strengthen", "p = a => y;", "p = a = y;"},
		{"strengthen", "p = a and y => y;", "p = (a and y) = y; | p = a or y => y;"},
		{"bound strengthen", "p = n <= 3;", ""},
		{"bound strengthen", "p = n <= 4;", "p = n < 4;"},
		{"bound", "p = n <= 1000;", "p = n <= 3;"},
		{"bound", "p = -7 < n;", "p = -1 < n;"},
		{"bound", "p = n < LIMIT;", "p = n < LIMIT - 6;"},
		{"bound", "p = r <= 1.0;", "p = r <= 0.375;"},
		{"bound", "p = n > 2 => r > 0.1;", "p = n > 0 => r > 0.1; | p = n > 2 => r > 0.374;"},
		{"bound", "p = within(n = 0, 8);", "p = within(n = 0, 3);"},
		// Another property would be weakened.
		{"bound", "p = q; q = n <= 9; other = q => r < 9.0 or n > 99;", ""},
		{"dual", "p = off => y;", "p = (off => y) and p_delayed; " +
			"| p = (off => y) and p_flipped; | p = (off => y) and p_delayed;"},
		{"dual", "p = a = y;", ""},
	} {
		text := design + c.equations
		for _, name := range []string{"q", "other"} {
			if !strings.Contains(c.equations, " "+name+" = ") {
				text += name + " = true;"
			}
		}
		m := mutationtest.Load(t, text+" tel")
		if len(m.Goals) != 2 {
			t.Fatalf("%s is not valid", c.equations)
		}
		tightener := tighten.Tightener{Base: m.Base, Goals: m.Goals, Limit: time.Minute}
		result, err := tightener.Tighten(t.Context(), m.Goals[0])
		var got []string
		for _, p := range result.Proposals {
			equation, locals := p.Rewrite.Lustre()
			if strings.Contains(c.kinds, string(p.Kind)) {
				got = append(got, equation)
			}
			pasted := strings.Replace(text,
				m.Base.Model.Source().Slice(p.Rewrite.Changes[0].Equation.Span), equation, 1)
			for _, local := range locals {
				pasted = strings.Replace(pasted, "other: bool;", "other: bool; "+local.Name+": "+local.Type+";", 1) +
					local.Name + " = " + local.Definition + ";"
			}
			if len(mutationtest.Load(t, pasted+" tel").Goals) != 2 {
				t.Errorf("%s: %s is not valid once pasted", c.equations, equation)
			}
		}
		if err != nil || result.CutShort != "" || strings.Join(got, " | ") != c.want {
			t.Errorf("%s: got %q, %v %s; want %q", c.equations, strings.Join(got, " | "), err, result.CutShort, c.want)
		}
	}
}
