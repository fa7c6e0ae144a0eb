package table

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// List returns each file, and the tables in each folder by name.
func List(paths []string) (files []string, err error) {
	for _, path := range paths {
		entries, err := os.ReadDir(path)
		if err != nil { // it is no folder, and reading it as a file says what else is wrong
			files = append(files, path)
			continue
		}
		before := len(files)
		for _, entry := range entries {
			name := strings.ToLower(entry.Name())
			// as is the lock file of an open workbook
			hidden := strings.HasPrefix(name, ".") || strings.HasPrefix(name, "~$")
			if !entry.IsDir() && !hidden && slices.Contains([]string{".csv", ".tsv", ".xlsx"}, filepath.Ext(name)) {
				files = append(files, filepath.Join(path, entry.Name()))
			}
		}
		if len(files) == before {
			return nil, &fs.PathError{
				Op: "read", Path: path, Err: errors.New("the folder has no .csv, .tsv or .xlsx file"),
			}
		}
	}
	return files, nil
}
