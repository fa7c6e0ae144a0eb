// Package chart draws distributions as SVG.
package chart

import (
	"image/color"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"
)

// Cactus draws each series in rising order: a point (x, y) says that x of its
// values are at most y.
type Cactus struct {
	Title, XLabel, YLabel string
	// Log makes the y axis logarithmic. A zero then counts along x, but is not drawn.
	Log    bool
	Series []Series
}

// Series is one curve. Its values may be in any order.
type Series struct {
	Name   string
	Values []float64
}

const (
	width, height = 560, 320
	margin        = 8
	legendWidth   = 110
	// fewPoints is how many points a curve may have and still mark each.
	fewPoints = 40
)

// WriteSVG draws the chart on white, so that it reads on a dark page too.
func (c Cactus) WriteSVG(w io.Writer) error {
	p, legend := c.frame(), plot.NewLegend()
	legend.Top, legend.Left, legend.Padding, legend.TextStyle.Font = true, true, 4, sans(10)
	longest, low, high := 1, math.Inf(1), 0.0
	for i, series := range c.Series {
		points := c.points(series)
		line, marks, err := plotter.NewLinePoints(points)
		if err != nil {
			return err
		}
		line.LineStyle = lineStyle(i)
		legend.Add(series.Name, line)
		if len(points) == 0 {
			continue
		}
		p.Add(line)
		if len(points) <= fewPoints {
			marks.GlyphStyle = draw.GlyphStyle{Color: line.Color, Radius: 2, Shape: draw.CircleGlyph{}}
			p.Add(marks)
		}
		longest, low, high = max(longest, len(series.Values)), min(low, points[0].Y), max(high, points[len(points)-1].Y)
	}
	if high == 0 {
		low, high = 1, 1
	}
	evenAxis(&p.X, float64(longest), 1)
	if c.Log {
		logAxis(&p.Y, low, high)
	} else {
		evenAxis(&p.Y, high, 0)
	}

	svg := vgsvg.New(width, height)
	page := draw.New(svg)
	page.SetColor(color.White)
	page.Fill(page.Path())
	p.Draw(draw.Crop(page, margin, -legendWidth-2*margin, margin, -margin))
	legend.Draw(draw.Crop(page, width-legendWidth, 0, 0, -4*margin))
	var text strings.Builder
	if _, err := svg.WriteTo(&text); err != nil {
		return err
	}
	// Most readers lack the font that the layout was measured in. Arial has the same widths.
	_, err := io.WriteString(w, strings.ReplaceAll(text.String(), "font-family:Liberation Sans", "font-family:Liberation Sans,Arial,sans-serif"))
	return err
}

func (c Cactus) frame() *plot.Plot {
	p := plot.New()
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text = c.Title, c.XLabel, c.YLabel
	p.Title.TextStyle.Font, p.Title.Padding = sans(12), margin
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Label.TextStyle.Font, axis.Label.Padding, axis.Tick.Label.Font = sans(10), 4, sans(9)
	}
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = color.Gray{Y: 225}, color.Gray{Y: 225}
	p.Add(grid)
	return p
}

func (c Cactus) points(series Series) (points plotter.XYs) {
	for i, value := range slices.Sorted(slices.Values(series.Values)) {
		if value > 0 || !c.Log {
			points = append(points, plotter.XY{X: float64(i + 1), Y: value})
		}
	}
	return points
}

func sans(size vg.Length) font.Font {
	return font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}
}

// lineStyle tells curves apart by dashes as well as colour, since they often coincide.
func lineStyle(i int) draw.LineStyle {
	styles := []draw.LineStyle{
		{Color: color.RGBA{0x00, 0x72, 0xb2, 0xff}},
		{Color: color.RGBA{0xd5, 0x5e, 0x00, 0xff}, Dashes: []vg.Length{6, 3}},
		{Color: color.RGBA{0x00, 0x9e, 0x73, 0xff}, Dashes: []vg.Length{2, 2}},
		{Color: color.RGBA{0xcc, 0x79, 0xa7, 0xff}, Dashes: []vg.Length{7, 2, 2, 2}},
		{Color: color.Gray{Y: 0x44}, Dashes: []vg.Length{11, 3}},
	}
	style := styles[i%len(styles)]
	style.Width = 1.5
	return style
}

// evenAxis runs from 0 to high or just past it, in round steps of at least leastStep.
func evenAxis(axis *plot.Axis, high, leastStep float64) {
	const mostSteps = 10
	power := math.Pow(10, math.Floor(math.Log10(high/mostSteps)))
	steps := []float64{power, 2 * power, 5 * power, 10 * power, 20 * power}
	step := max(leastStep, steps[slices.IndexFunc(steps, func(s float64) bool { return high/s <= mostSteps })])
	var values []float64
	for i := range int(math.Ceil(high/step)) + 1 {
		values = append(values, float64(i)*step)
	}
	setTicks(axis, values)
}

// logAxis runs over whole powers of ten.
func logAxis(axis *plot.Axis, low, high float64) {
	first := int(math.Floor(math.Log10(low)))
	var values []float64
	for exponent := first; exponent <= max(first+1, int(math.Ceil(math.Log10(high)))); exponent++ {
		values = append(values, math.Pow10(exponent))
	}
	axis.Scale = plot.LogScale{}
	setTicks(axis, values)
}

func setTicks(axis *plot.Axis, values []float64) {
	var ticks plot.ConstantTicks
	for _, value := range values {
		// At 32 bits, 3 × 0.1 prints as 0.3.
		ticks = append(ticks, plot.Tick{Value: value, Label: strconv.FormatFloat(value, 'f', -1, 32)})
	}
	axis.Min, axis.Max, axis.Tick.Marker = values[0], values[len(values)-1], ticks
}
