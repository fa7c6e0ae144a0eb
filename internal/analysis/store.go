package analysis

import (
	"context"
	"encoding/json"

	"github.com/lustrace/lustrace/internal/report"
)

// Store keeps finished results from one run to the next. It answers for the
// command and its options; the subject that it is given covers the model.
type Store interface {
	Find(subject string) *Finished // nil if there is none
	Keep(subject string, finished *Finished)
}

// Finished is a result that more time would not improve, and the certificates that were saved with it.
type Finished struct {
	Result       *report.Result `json:"result"`
	Certificates []Certificate  `json:"certificates,omitempty"`
}

// recallOr takes the loaded model's result from the store, or else does the work and keeps its result.
func (j *job) recallOr(ctx context.Context, work func() error) error {
	store := j.options.Store
	if store == nil {
		return work()
	}
	subject, err := j.subject()
	if err != nil {
		return err
	}
	var stored *Finished
	if j.announce(func() { stored = store.Find(subject) }); stored != nil {
		return j.recall(stored)
	}
	finished := &Finished{Result: j.result}
	j.recordCertificates(finished)
	if err := work(); err != nil {
		return err
	}
	if ctx.Err() == nil && j.result.Finished() {
		j.announce(func() { store.Keep(subject, finished) })
	}
	return nil
}

// subject describes the model by what was in fact read, so a file that changes meanwhile cannot mislead it.
func (j *job) subject() (string, error) {
	loaded := *j.result
	loaded.Options.Timeout = "" // a finished result is the same under any
	data, err := json.Marshal(struct {
		Loaded    report.Result
		Part      report.Part
		Certified bool
	}{loaded, j.options.Part, j.options.SaveCertificate != nil})
	return string(data), err
}

func (j *job) recall(finished *Finished) error {
	file, timeout := j.result.File, j.result.Options.Timeout
	*j.result = *finished.Result
	j.result.File, j.result.Options.Timeout, j.result.Reused = file, timeout, true
	for _, c := range finished.Certificates {
		if err := j.saveCertificate(c); err != nil {
			return err
		}
	}
	return nil
}

func (j *job) recordCertificates(finished *Finished) {
	options, save := *j.options, j.options.SaveCertificate
	if save == nil {
		return
	}
	options.SaveCertificate = func(file string, c Certificate) error {
		finished.Certificates = append(finished.Certificates, c)
		return save(file, c)
	}
	j.options = &options
}
