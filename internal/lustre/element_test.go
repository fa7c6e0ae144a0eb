package lustre_test

import (
	"strings"
	"testing"

	"github.com/lustrace/lustrace/internal/lustre"
	"github.com/lustrace/lustrace/internal/ts"
)

// elementNames lists the elements, with a star after each that is specification.
func elementNames(t *testing.T, text string, elements lustre.Granularity) string {
	t.Helper()
	var names []string
	for _, element := range lower(t, load(t, text), elements).System.Elements {
		if element.Specification {
			element.Name += "*"
		}
		names = append(names, element.Name)
	}
	return strings.Join(names, " ")
}

const pump = `node edge(a: bool) returns (b: bool);
let b = a and not pre a; assert a; tel
node unused() returns (u: int); let u = 1; tel
node pump(on, stop: bool) returns (rate: int[2]);
var go, halt, safe: bool;
let
  assert on; assert not stop;
  go, halt = (edge(on), edge(stop));
  rate = if go and on and stop or halt then [1, 2] else [0, 0];
  assert on;
  safe = rate[0] < 2;
  --%PROPERTY safe;
tel`

func TestElements(t *testing.T) {
	narrowed := strings.Replace(pump, "--%PROPERTY", "--%IVC halt, safe; --%PROPERTY", 1)
	narrowedInCallee := strings.Replace(pump, "assert a;", "--%IVC b;", 1)
	for _, c := range []struct {
		text     string
		elements lustre.Granularity
		want     string
	}{
		{pump, lustre.SourceElements, "edge.b assert@7:3 assert@7:14 go halt rate assert@10 safe*"},
		{pump, lustre.MainElements, "assert@7:3 assert@7:14 go halt rate assert@10 safe*"},
		{pump, lustre.InstanceElements, "edge~0.b edge~1.b assert@7:3 " +
			"assert@7:14 go halt rate[0] rate[1] assert@10 safe*"},
		{pump, lustre.ExpressionElements, "edge.b edge.b@2:9 edge.b@2:15 assert@7:3 assert@7:14 go halt " +
			"rate rate@9:13-9:31 rate@9:13 rate@9:20 rate@9:27 rate@9:35 rate@9:45 rate@9:57 assert@10 safe*"},
		{narrowed, lustre.SourceElements, "halt safe*"},
		{narrowed, lustre.ExpressionElements, "halt safe*"},
		{narrowedInCallee, lustre.InstanceElements, "edge~0.b edge~1.b"},
		{narrowedInCallee, lustre.MainElements, "assert@7:3 assert@7:14 go halt rate assert@10 safe*"},
	} {
		if got := elementNames(t, c.text, c.elements); got != c.want {
			t.Errorf("got  %s\nwant %s", got, c.want)
		}
	}
}

func TestSpecification(t *testing.T) {
	for _, c := range []struct{ name, outputs, locals, body, want string }{
		{
			"an observer with state serves only the property", "y: int; ok: bool", "old: int; dead, env: bool",
			"y = x; old = pre y; dead = x > 0; env = x < 9; assert env; ok = env => y > old;",
			"y old* dead env assert@2 ok*",
		},
		{
			"with no design output, stateless Boolean glue is specification",
			"ok: bool", "n: int; guard, seen, low: bool",
			"guard = x > 0; n = if guard then x else 0; " +
				"seen = guard or pre seen; low = n < 5; ok = seen => low and pre low;",
			"guard n seen low* ok*",
		},
		{
			"a Boolean circuit is a design", "ok: bool", "a, b: bool",
			"a = x > 0; b = not a; ok = a or b;",
			"a b ok*",
		},
		{
			"a property that the design reads is design", "y: int", "ok: bool",
			"ok = x > 0; y = if ok then 1 else 0;",
			"ok y",
		},
	} {
		text := "node m(x: int) returns (" + c.outputs + "); var " +
			c.locals + ";\nlet " + c.body + " --%PROPERTY ok; tel"
		if got := elementNames(t, text, lustre.SourceElements); got != c.want {
			t.Errorf("%s: got %s, want %s", c.name, got, c.want)
		}
	}
}

func TestElementSpan(t *testing.T) {
	for _, element := range lower(t, load(t, pump), lustre.ExpressionElements).System.Elements {
		want, listed := map[string]struct {
			text, node string
			kind       ts.ElementKind
		}{
			"halt":        {"go, halt = (edge(on), edge(stop));", "pump", ts.DefinitionElement},
			"assert@7:14": {"assert not stop;", "pump", ts.AssertionElement},
			"edge.b@2:15": {"not pre a", "edge", ts.ExpressionElement},
		}[element.Name]
		text := pump[element.Span.Start.Offset:element.Span.End.Offset]
		if listed && (text != want.text || element.Node != want.node || element.Kind != want.kind) {
			t.Errorf("got %+v over %q, want %+v", element, text, want)
		}
	}
}
