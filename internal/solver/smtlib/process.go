package smtlib

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"strings"
	"time"

	"github.com/lustrace/lustrace/internal/solver/smt"
)

const (
	pollInterval = 5 * time.Millisecond
	// greetingLimit is how long a solver may take to answer its first, trivial
	// command. Later silence may be honest work, which only a timeout ends.
	greetingLimit = 10 * time.Second
	maxComplaint  = 300 // bytes of a solver's own words that an error quotes
)

// process is a running solver.
type process struct {
	name      string
	command   *exec.Cmd
	in        io.Writer
	out       *bufio.Reader
	complaint prefixWriter
	stopped   bool
}

// prefixWriter keeps the start of what is written to it.
type prefixWriter []byte

func (w *prefixWriter) Write(data []byte) (int, error) {
	*w = append(*w, data[:min(len(data), maxComplaint-len(*w))]...)
	return len(data), nil
}

func startProcess(name, path string, args []string) (*process, error) {
	p := &process{name: name, command: exec.Command(path, args...)}
	p.command.Stderr, p.command.WaitDelay = &p.complaint, time.Second
	isolate(p.command)
	in, inErr := p.command.StdinPipe()
	out, outErr := p.command.StdoutPipe()
	if err := errors.Join(inErr, outErr, p.command.Start()); err != nil {
		return nil, fmt.Errorf("%w: cannot start %s: %w", smt.ErrProcess, name, err)
	}
	p.in, p.out = in, bufio.NewReader(out)
	return p, nil
}

// ask sends commands of which only the last has an answer, and waits for it.
// After any error the process is gone.
func (p *process) ask(commands string, poll func() error) (sexpr, error) {
	type reply struct {
		sexpr
		err error
	}
	replies := make(chan reply, 1)
	// A failed write shows as the end of the output, which says more.
	go func() { _, _ = io.WriteString(p.in, commands) }()
	go func() {
		answer, err := readSexpr(p.out)
		replies <- reply{answer, err}
	}()
	ticker := time.NewTicker(pollInterval)
	defer ticker.Stop()
	for {
		select {
		case r := <-replies:
			if r.err != nil {
				p.stop()
				ending := fmt.Sprintf("%s died (%s) %s", p.name, p.command.ProcessState, p.complaint)
				return sexpr{}, fmt.Errorf("%w: %s", smt.ErrProcess, strings.TrimSpace(ending))
			}
			if len(r.items) > 0 && r.items[0].token == "error" {
				return sexpr{}, p.unexpected(r.sexpr)
			}
			return r.sexpr, nil
		case <-ticker.C:
			if err := poll(); err != nil {
				p.stop()
				return sexpr{}, err
			}
		}
	}
}

func (p *process) unexpected(answer sexpr) error {
	p.stop()
	return fmt.Errorf("%w: %s answered %.*s", smt.ErrProcess, p.name, maxComplaint, answer)
}

// stop ends the process and all that it started.
func (p *process) stop() {
	if !p.stopped {
		p.stopped = true
		kill(p.command.Process)
		_ = p.command.Wait() // it reports the kill
	}
}
