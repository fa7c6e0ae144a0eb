package report

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/lustrace/lustrace/internal/work"
)

// WriteJSON writes a result on one line.
func WriteJSON(w io.Writer, r *Result) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(r)
}

// ReadJSON reads the results that WriteJSON wrote, one after another.
func ReadJSON(r io.Reader) ([]*Result, error) {
	var results []*Result
	for decoder := json.NewDecoder(r); ; {
		result := &Result{}
		switch err := decoder.Decode(result); {
		case errors.Is(err, io.EOF):
			return results, nil
		case err != nil:
			return nil, fmt.Errorf("result %d: %w", len(results)+1, err)
		case result.Schema != Schema:
			return nil, fmt.Errorf("result %d has schema %d, and this version reads schema %d",
				len(results)+1, result.Schema, Schema)
		}
		if err := result.validate(); err != nil {
			return nil, fmt.Errorf("result %d is damaged: %w", len(results)+1, err)
		}
		results = append(results, result)
	}
}

// ReadFile reads the results that any command wrote as JSON.
func ReadFile(path string) ([]*Result, error) {
	const largest = 1 << 30
	data, err := work.ReadFile(path, largest)
	if err != nil {
		return nil, err
	}
	return ReadJSON(strings.NewReader(work.Decode(data))) // a shell on Windows may have saved them as UTF-16
}
