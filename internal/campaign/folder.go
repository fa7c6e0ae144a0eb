// Package campaign serves runs over many files, on one machine or several.
//
//	folder.go   finds the models in a folder
//	digest.go   names files, and this build, by their content
//	state.go    keeps finished results, so that a run can resume
//	plan.go     divides a run into shards
//	merge.go    joins the shards' results
//	summary.go  counts how a run went
package campaign

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// Expand replaces each folder by the .lus files in and below it. A folder that
// has none, or cannot be read, stays in the list to be refused in its turn.
func Expand(paths []string) []string {
	var files []string
	for _, path := range paths {
		var models []string
		if path != "-" && isFolder(path) {
			models = modelsIn(path)
		}
		if len(models) == 0 {
			models = []string{path}
		}
		files = append(files, models...)
	}
	return files
}

// modelsIn leaves out hidden names, which editors and version control use. It
// follows no link to a folder, which could lead in a circle.
func modelsIn(folder string) (models []string) {
	entries, err := os.ReadDir(folder) // sorted by name, so every machine has one order
	if err != nil {
		return []string{folder}
	}
	for _, entry := range slices.DeleteFunc(entries, isHidden) {
		switch path := filepath.Join(folder, entry.Name()); {
		case entry.IsDir():
			models = append(models, modelsIn(path)...)
		case strings.EqualFold(filepath.Ext(path), ".lus") &&
			(entry.Type().IsRegular() || entry.Type() == fs.ModeSymlink):
			models = append(models, path)
		}
	}
	return models
}

func isHidden(entry fs.DirEntry) bool { return strings.HasPrefix(entry.Name(), ".") }

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}
