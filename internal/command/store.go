package command

import (
	"context"
	"encoding/json"

	"github.com/lustrace/lustrace/internal/campaign"
	"github.com/lustrace/lustrace/internal/report"
)

// recallOr takes the loaded model's result from the store, or else does the work and keeps its result.
func (j *Job) recallOr(ctx context.Context, work func() error) error {
	store := j.Options.Store
	if store == nil {
		return work()
	}
	subject, err := j.subject()
	if err != nil {
		return err
	}
	var stored *campaign.Finished
	j.Announce(func() { stored = store.Find(subject) })
	if stored != nil {
		return j.recall(stored)
	}
	finished := &campaign.Finished{Result: j.Result}
	j.recordCertificates(finished)
	if err := work(); err != nil {
		return err
	}
	if ctx.Err() == nil && j.Result.Finished() {
		j.Announce(func() { store.Keep(subject, finished) })
	}
	return nil
}

// subject describes the model by what was in fact read, so a file that changes meanwhile cannot mislead it.
func (j *Job) subject() (string, error) {
	loaded := *j.Result
	loaded.Options.Timeout = "" // a finished result is the same under any
	data, err := json.Marshal(struct {
		Loaded    report.Result
		Part      report.Part
		Certified bool
	}{loaded, j.Options.Part, j.Options.SaveCertificate != nil})
	return string(data), err
}

func (j *Job) recall(finished *campaign.Finished) error {
	file, timeout := j.Result.File, j.Result.Options.Timeout
	*j.Result = *finished.Result
	j.Result.File, j.Result.Options.Timeout, j.Result.Reused = file, timeout, true
	for _, c := range finished.Certificates {
		if err := j.saveCertificate(c); err != nil {
			return err
		}
	}
	return nil
}

func (j *Job) recordCertificates(finished *campaign.Finished) {
	options, save := *j.Options, j.Options.SaveCertificate
	if save == nil {
		return
	}
	options.SaveCertificate = func(file string, c campaign.Certificate) error {
		finished.Certificates = append(finished.Certificates, c)
		return save(file, c)
	}
	j.Options = &options
}
