package suggest

import "testing"

func TestHint(t *testing.T) {
	known := []string{"below", "Timer.count", "all_p", "on_p", "json"}
	for misspelt, want := range map[string]string{
		"belw": "below", "ALL_P": "all_p", "count": "Timer.count", "jsno": "json", "x": "", "altitude": "",
	} {
		if want != "" {
			want = "; did you mean " + want + "?"
		}
		if got := Hint(misspelt, known); got != want {
			t.Errorf("Hint(%q) = %q, want %q", misspelt, got, want)
		}
	}
}
