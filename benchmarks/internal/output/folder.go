package output

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"io"
	"net/url"
	"os"
	"path/filepath"
	"strings"
)

// Folder receives charts and CSV files. Links to them start with the folder's
// own name, so they work from a page that lies beside it.
type Folder string

// Create makes the folder, so that a bad path shows before anything is measured.
func (f Folder) Create() error { return os.MkdirAll(string(f), 0o755) }

// Chart saves what draw writes as NAME.svg, and shows it on the page.
func (f Folder) Chart(page io.Writer, name, description string, draw func(io.Writer) error) error {
	var svg bytes.Buffer
	if err := draw(&svg); err != nil {
		return err
	}
	link := url.URL{Path: filepath.Base(string(f)) + "/" + name + ".svg"}
	fmt.Fprintf(page, "![%s](%s)\n\n", description, link.EscapedPath())
	return f.save(name+".svg", svg.Bytes())
}

// CSV saves rows as NAME.csv. No cell may be a negative number, since whatever
// a spreadsheet would take for a formula is marked as text.
func (f Folder) CSV(name string, rows [][]string) error {
	var text bytes.Buffer
	writer := csv.NewWriter(&text)
	for _, row := range rows {
		cells := make([]string, len(row))
		for i, cell := range row {
			if cells[i] = cell; strings.IndexAny(cell, "=+-@\t\r") == 0 {
				cells[i] = "'" + cell
			}
		}
		if err := writer.Write(cells); err != nil {
			return err
		}
	}
	writer.Flush()
	return f.save(name+".csv", text.Bytes())
}

func (f Folder) save(name string, data []byte) error {
	return os.WriteFile(filepath.Join(string(f), name), data, 0o644)
}
