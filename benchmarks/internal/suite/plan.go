package suite

import (
	"errors"
	"flag"
	"time"

	"github.com/lustrace/lustrace/benchmarks/internal/output"
)

// Plan is what every harness that measures a folder of models is told.
type Plan struct {
	Lustrace Lustrace
	Elements string
	Sample   Sample
	Out      output.Folder
	Name     string // of the files in Out; empty if the user chose none
}

// Parse adds the plan's flags to a harness's own, and reads them and the folder
// after them. It also creates Out.
func (p *Plan) Parse(flags *flag.FlagSet, args []string) (err error) {
	p.Lustrace.Register(flags, 20*time.Second)
	flags.StringVar(&p.Elements, "elements", "source", "lustrace's --elements, for cores")
	every := flags.Int("every", 1, "take one model in `N`")
	flags.StringVar((*string)(&p.Out), "out", "bin/benchmarks", "the `folder` for charts and the CSV file")
	flags.StringVar(&p.Name, "name", "", "how the `name` of each of those files starts (default: after the folder of models)")
	if err := flags.Parse(args); err != nil {
		return err
	}
	if flags.NArg() != 1 {
		return errors.New("expected flags, and then one folder of models")
	}
	if p.Sample, err = Draw(flags.Arg(0), *every); err != nil {
		return err
	}
	return p.Out.Create()
}
