package export

import (
	"io"
	"os"

	"github.com/lustrace/lustrace/internal/report/document"
	"github.com/lustrace/lustrace/internal/work"
)

// Output is a file to write.
type Output struct {
	Path   string
	Format Format
}

// Beside returns an output of the same format for a run that did not finish,
// so that it does not replace what an earlier run left.
func (o Output) Beside() Output {
	if info, err := os.Stat(o.Path); err == nil && info.Mode().IsRegular() {
		stem := len(o.Path) - len(o.Format.Extension)
		o.Path = o.Path[:stem] + ".partial" + o.Path[stem:]
	}
	return o
}

// Save writes the documents to the file.
func (o Output) Save(writer *work.Writer, documents []*document.Document) error {
	return writer.Write(o.Path, func(w io.Writer) error { return o.Format.Write(w, documents) })
}
