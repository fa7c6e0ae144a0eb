package main

import (
	"bytes"
	"runtime/pprof"

	"github.com/lustrace/lustrace/internal/work"
)

// profile is the CPU profile that --cpuprofile asks for.
type profile struct {
	path    string
	samples *bytes.Buffer // nil until started
}

func (p *profile) start(writer *work.Writer) error {
	if p.path == "" {
		return nil
	}
	if err := writer.Check(p.path); err != nil {
		return err
	}
	p.samples = &bytes.Buffer{}
	return pprof.StartCPUProfile(p.samples)
}

func (p *profile) stop(writer *work.Writer) error {
	if p.samples == nil {
		return nil
	}
	pprof.StopCPUProfile()
	return writer.WriteBytes(p.path, p.samples.Bytes())
}
