package lustre_test

import (
	"fmt"
	"testing"

	"github.com/lustrace/lustrace/internal/lustre"
	"github.com/lustrace/lustrace/internal/lustre/syntax"
	"github.com/lustrace/lustrace/internal/ts"
)

// plant returns a model in the style of generated code, with three equations a stage.
func plant(stages int) []byte {
	return []byte(`type status = struct { level: int; alarm: bool; mode: subrange [0, 3] of int };
node latch(set, reset: bool) returns (q: bool); let q = set or not reset and (false -> pre q); tel
node plant(stage_0: status; reset: bool) returns (ok: bool);
var` + chain(stages, " stage_%[1]d: status; level_%[1]d: int; alarm_%[1]d: bool;\n") + "let\n" + chain(stages, `
  level_%[1]d = (0 -> (if (stage_%[2]d.mode = 1) then ((pre level_%[1]d) + stage_%[2]d.level) else (if reset then 0 else (pre level_%[1]d))));
  alarm_%[1]d = latch(((level_%[1]d > %[1]d) and (not stage_%[2]d.alarm)), reset);
  stage_%[1]d = stage_%[2]d{level := level_%[1]d}{alarm := alarm_%[1]d};
`) + fmt.Sprintf("ok = not alarm_%d; --%%PROPERTY ok;\ntel", stages))
}

// bySize runs a benchmark on three sizes, whose MB/s should be alike.
func bySize(b *testing.B, run func(b *testing.B, text []byte)) {
	for _, stages := range []int{1, 300, 3000} {
		b.Run(fmt.Sprint("stages=", stages), func(b *testing.B) {
			text := plant(stages)
			b.SetBytes(int64(len(text)))
			b.ReportAllocs()
			run(b, text)
		})
	}
}

func BenchmarkParse(b *testing.B) {
	bySize(b, func(b *testing.B, text []byte) {
		for b.Loop() {
			if _, err := syntax.Parse(syntax.JKind, "m.lus", text, nil); err != nil {
				b.Fatal(err)
			}
		}
	})
}

func BenchmarkLoad(b *testing.B) {
	bySize(b, func(b *testing.B, text []byte) {
		for b.Loop() {
			load(b, string(text))
		}
	})
}

func BenchmarkLower(b *testing.B) {
	bySize(b, func(b *testing.B, text []byte) {
		model := load(b, string(text))
		for b.Loop() {
			lower(b, model, lustre.SourceElements)
		}
	})
}

func BenchmarkReplay(b *testing.B) {
	bySize(b, func(b *testing.B, text []byte) {
		lowered := lower(b, load(b, string(text)), lustre.SourceElements)
		trace := evaluate(lowered.System, ts.Set{}, 1, 10)
		for b.Loop() {
			if _, err := lowered.Replay(b.Context(), trace, ts.Set{}); err != nil {
				b.Fatal(err)
			}
		}
	})
}
