package analysis

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/lustrace/lustrace/internal/lustre/csvtrace"
	"github.com/lustrace/lustrace/internal/mutation/qualify"
	"github.com/lustrace/lustrace/internal/mutation/qualify/random"
	"github.com/lustrace/lustrace/internal/report"
	"github.com/lustrace/lustrace/internal/work"
)

// ListTests returns each file, and the tables in each folder by name.
func ListTests(paths []string) (files []string, err error) {
	for _, path := range paths {
		entries, err := os.ReadDir(path)
		if err != nil { // it is no folder, and reading it as a file says what else is wrong
			files = append(files, path)
			continue
		}
		before := len(files)
		for _, entry := range entries {
			name := strings.ToLower(entry.Name())
			hidden := strings.HasPrefix(name, ".") || strings.HasPrefix(name, "~$") // as is the lock file of an open workbook
			if !entry.IsDir() && !hidden && slices.Contains([]string{".csv", ".tsv", ".xlsx"}, filepath.Ext(name)) {
				files = append(files, filepath.Join(path, entry.Name()))
			}
		}
		if len(files) == before {
			return nil, refusal{{Kind: report.InputError, File: path, Message: "the folder has no .csv, .tsv or .xlsx file"}}
		}
	}
	return files, nil
}

// readTests reads every table, runs the model on it, and reports all that are bad at once.
func (q *qualification) readTests(ctx context.Context) ([]*qualify.Test, error) {
	files, err := ListTests(q.Tests)
	if err != nil {
		return nil, err
	}
	q.progress("reading %s", report.Count(len(files), "test", "tests"))
	reader := csvtrace.NewReader(q.model)
	tests, refusals := make([]*qualify.Test, len(files)), make([]refusal, len(files))
	err = work.Each(ctx, q.jobs, len(files), func(_, i int) (err error) {
		if tests[i], err = q.readTest(reader, files[i]); err != nil {
			tests[i], refusals[i] = nil, (&simulation{path: files[i]}).blameTable(err)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	tests = slices.DeleteFunc(tests, func(test *qualify.Test) bool { return test == nil })
	var ignored []string
	for _, test := range tests {
		ignored = append(ignored, test.Ignored...)
	}
	if ignored != nil {
		slices.Sort(ignored)
		q.warn("unread-column", "these columns name no signal, so they are ignored: "+strings.Join(slices.Compact(ignored), ", "))
	}
	breaches, mismatches, err := q.campaign.Check(ctx, tests)
	if err != nil {
		return nil, err
	}
	refused := slices.Concat(refusals...)
	for _, b := range breaches {
		message := fmt.Sprintf("row %d (step %d) breaks the assertion at %s:%d", b.Row, b.Step, q.result.File, b.Line)
		if b.Input != "" {
			message += ", which reads the column " + b.Input
		}
		refused = append(refused, report.Diagnostic{Kind: report.InputError, File: b.Test.Name, Line: b.Row, Column: b.Column, Message: message})
	}
	if len(refused) > 0 {
		return nil, refused
	}
	for _, m := range mismatches {
		q.summary.Failures = append(q.summary.Failures, report.TestFailure{
			Test: m.Test.Name, Row: m.Row, Column: m.Column, Step: m.Step, Signal: m.Signal, Expected: m.Expected, Actual: m.Actual,
		})
	}
	return tests, nil
}

func (q *qualification) readTest(reader *csvtrace.Reader, path string) (*qualify.Test, error) {
	data, err := work.ReadFile(path, tableSize)
	if err != nil {
		return nil, err
	}
	table, err := reader.Read(data)
	if err != nil {
		return nil, err
	}
	return q.campaign.Parse(path, table)
}

// runRandom makes and runs the random tests a batch at a time, since all of them may not fit in memory.
func (q *qualification) runRandom(ctx context.Context) error {
	if q.Random.Tests == 0 {
		return nil
	}
	q.summary.Random = &q.Random
	if err := q.campaign.CheckLength(q.Random.Steps); err != nil {
		return refusef("%v", err)
	}
	generator, short := random.New(q.system, len(q.model.Inputs())), 0
	for done := 0; done < q.Random.Tests; {
		q.progress("running random tests: %d of %d", done, q.Random.Tests)
		batch, start := make([]*qualify.Test, min(q.campaign.BatchSize(q.Random.Steps), q.Random.Tests-done)), time.Now()
		err := work.Each(ctx, q.jobs, len(batch), func(_, i int) error {
			stimulus, err := generator.Test(ctx, q.Random.Seed, done+i, q.Random.Steps)
			if err == nil {
				batch[i] = &qualify.Test{Name: fmt.Sprint("random-", done+i+1), Stimulus: *stimulus}
			}
			return err
		})
		if q.summary.Effort.RandomSeconds += seconds(time.Since(start)); err != nil {
			return err
		}
		for _, test := range batch {
			if len(test.Inputs) == 0 {
				return refusef("found no inputs that satisfy the assertions at step 0, so there is no random test")
			} else if len(test.Inputs) < q.Random.Steps {
				short++
			}
		}
		err = q.campaign.Run(ctx, batch)
		if q.randoms = append(q.randoms, q.campaign.Named(batch)...); err != nil {
			return err
		}
		done += len(batch)
	}
	if short > 0 {
		q.warn("short-test", fmt.Sprintf("%d of the random tests have fewer than %d steps: no further inputs were found that satisfy the assertions", short, q.Random.Steps))
	}
	return nil
}
