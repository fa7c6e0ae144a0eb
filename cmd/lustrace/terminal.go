package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"sync"
	"time"

	"golang.org/x/term"

	"github.com/lustrace/lustrace/internal/report"
)

// isTerminal reports whether a file is a terminal that understands escape codes.
func isTerminal(file *os.File) bool {
	return term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb" && enableEscapes(file)
}

// wantsColour follows no-color.org, and lets CLICOLOR_FORCE colour a log.
func wantsColour(file *os.File) bool {
	force := os.Getenv("CLICOLOR_FORCE")
	return os.Getenv("NO_COLOR") == "" && (force != "" && force != "0" || isTerminal(file))
}

// progress is one line on standard error that says what long work is at. It
// appears only on a terminal, and leaves nothing behind.
type progress struct {
	mutex sync.Mutex
	stage string
	shown bool
}

func (p *progress) update(stage string) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.stage = stage
}

// during analyses a file, and shows the line meanwhile.
func (p *progress) during(
	ctx context.Context, path string, analyse func(context.Context, string) *report.Result,
) *report.Result {
	const patience, interval = 500 * time.Millisecond, 100 * time.Millisecond
	if !isTerminal(os.Stderr) {
		return analyse(ctx, path)
	}
	p.update("reading")
	start, done := time.Now(), make(chan struct{})
	var drawing sync.WaitGroup
	drawing.Go(func() {
		for wait, frame := patience, 0; ; wait, frame = interval, frame+1 {
			select {
			case <-done:
				return
			case <-time.After(wait):
				p.draw(frame, filepath.Base(path), time.Since(start))
			}
		}
	})
	defer func() {
		close(done)
		drawing.Wait()
		_, _ = p.above(io.Discard).Write(nil)
	}()
	return analyse(ctx, path)
}

const eraseLine = "\r\x1b[K"

func (p *progress) draw(frame int, file string, elapsed time.Duration) {
	const spinner = `|/-\`
	width, _, err := term.GetSize(int(os.Stderr.Fd()))
	if err != nil || width == 0 {
		width = 80
	}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	line := fmt.Sprintf("%c %s %s: %s", spinner[frame%len(spinner)], elapsed.Truncate(time.Second), file, p.stage)
	// a line that wraps could not be erased
	fmt.Fprintf(os.Stderr, "%s%.*s", eraseLine, width-1, report.Printable(line))
	p.shown = true
}

// above returns a writer that erases the line before each write, so that the two do not mix.
func (p *progress) above(w io.Writer) io.Writer { return erasingWriter{p, w} }

type erasingWriter struct {
	*progress
	io.Writer
}

func (w erasingWriter) Write(data []byte) (int, error) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if w.shown {
		fmt.Fprint(os.Stderr, eraseLine)
		w.shown = false
	}
	return w.Writer.Write(data)
}
