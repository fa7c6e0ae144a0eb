package work

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/runes"
	"golang.org/x/text/transform"
)

// Decode returns the text of a file in UTF-8, UTF-16 or Windows-1252, with "\n" for each line end.
func Decode(data []byte) string {
	notUTF8 := runes.Predicate(func(r rune) bool { return r == utf8.RuneError })
	decoder := transform.Chain(unicode.BOMOverride(transform.Nop),
		runes.If(notUTF8, charmap.Windows1252.NewDecoder(), nil))
	text, _, _ := transform.Bytes(decoder, data)  // it replaces what it cannot read
	text = bytes.ReplaceAll(text, []byte{0}, nil) // the high bytes of UTF-16 that has no byte-order mark
	return strings.ReplaceAll(strings.ReplaceAll(string(text), "\r\n", "\n"), "\r", "\n")
}

// StandardInput is the path that stands for it.
const StandardInput = "-"

// ReadFile reads a file of at most limit bytes. Its error does not repeat the path.
func ReadFile(path string, limit int64) (data []byte, err error) {
	file := os.Stdin
	if path != StandardInput {
		file, err = os.Open(path)
		if err != nil {
			return nil, Cause(err)
		}
		defer func() { err = errors.Join(err, file.Close()) }()
	}
	data, err = io.ReadAll(io.LimitReader(file, limit+1))
	if int64(len(data)) > limit {
		return nil, fmt.Errorf("the file is larger than the limit of %d MB", limit>>20)
	}
	return data, Cause(err)
}

// ReadPlainFile is ReadFile, but refuses a pipe, which reading would use up or wait for.
func ReadPlainFile(path string, limit int64) ([]byte, error) {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() || path == StandardInput {
		return nil, errors.New("it is not a plain file")
	}
	return ReadFile(path, limit)
}

// Cause strips the path from an error about a file.
func Cause(err error) error {
	if about, hasPath := errors.AsType[*fs.PathError](err); hasPath {
		return about.Err
	}
	if about, hasPaths := errors.AsType[*os.LinkError](err); hasPaths {
		return about.Err
	}
	return err
}
