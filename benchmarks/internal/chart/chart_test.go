package chart

import (
	"bytes"
	"encoding/xml"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot/plotter"
)

func TestPointsRiseAndZerosKeepTheirRank(t *testing.T) {
	got := Cactus{Log: true}.points(Series{Values: []float64{5, 0, 2}})
	if want := (plotter.XYs{{X: 2, Y: 2}, {X: 3, Y: 5}}); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestSVG(t *testing.T) {
	const name = "<a & b>"
	for _, c := range []struct {
		log    bool
		values []float64
		ticks  []string
	}{
		{true, []float64{0.004, 17}, []string{"0.001", "0.01", "100"}},
		{true, []float64{10}, []string{"10", "100"}},
		{true, nil, []string{"1", "10"}},
		{false, []float64{0.25, 1}, []string{"0", "0.3", "1"}},
		{false, []float64{0}, []string{"0", "1"}},
	} {
		var svg bytes.Buffer
		if err := (Cactus{Log: c.log, Series: []Series{{name, c.values}}}).WriteSVG(&svg); err != nil {
			t.Fatal(err)
		}
		var drawn struct {
			Texts []string `xml:"g>text"`
		}
		if err := xml.Unmarshal(svg.Bytes(), &drawn); err != nil || strings.Contains(svg.String(), "NaN") {
			t.Fatalf("%v gave a broken SVG: %v", c.values, err)
		}
		for _, want := range append(c.ticks, name) {
			if !slices.Contains(drawn.Texts, want) {
				t.Errorf("%v: no %q among %q", c.values, want, drawn.Texts)
			}
		}
	}
}
