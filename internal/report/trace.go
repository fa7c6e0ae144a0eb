package report

// Trace is a run of a model. Values are written as in Lustre ("true", "-3", an
// enum's name), except that a real is a whole number or a fraction ("1/3").
type Trace struct {
	Length    int         `json:"length"`
	Signals   []Signal    `json:"signals"`
	Functions []CallValue `json:"functions,omitempty"`
}

// Role is a signal's part in the model.
type Role string

// The roles.
const (
	Input  Role = "input"
	Output Role = "output"
	Local  Role = "local"
)

// Signal is one scalar of a variable, as in "pump.rate" or "valve[2]".
type Signal struct {
	Name   string   `json:"name"`
	Type   string   `json:"type"`
	Role   Role     `json:"role"`
	Values []string `json:"values"`
	// Before holds what an unguarded pre reads at steps -1, -2 and so on.
	Before []string `json:"before,omitempty"`
	// Decisive marks a signal whose values in this run take part in the failure.
	Decisive bool `json:"decisive,omitempty"`
	// Unread marks a signal that the property does not depend on, but that is needed to repeat the run.
	Unread bool `json:"unread,omitempty"`
	// Freed marks a signal whose definition was removed.
	Freed bool `json:"freed,omitempty"`
}

// CallValue is the value of an uninterpreted function at one point.
type CallValue struct {
	Name   string   `json:"name"`
	Args   []string `json:"args"`
	Result string   `json:"result"`
}

// At returns the value at a step, or "" at a step before 0 that nothing reads.
func (s *Signal) At(step int) string {
	switch {
	case 0 <= step && step < len(s.Values):
		return s.Values[step]
	case step < 0 && -step <= len(s.Before):
		return s.Before[-step-1]
	}
	return ""
}
