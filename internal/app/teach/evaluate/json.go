package evaluate

import (
	"encoding/json"
	"strings"
	"unicode/utf8"

	"poly/internal/base/tree/steps"
)

// A StepJSON is a step as `poly step --json` prints it.
type StepJSON struct {
	Term   string            `json:"term"`
	Rule   *string           `json:"rule"`  // null in the first step
	Redex  *[2]int           `json:"redex"` // in characters; null in the last step
	Store  map[string]string `json:"store"`
	Output string            `json:"output"`
	Note   string            `json:"note,omitempty"`
}

// JSON returns the steps for programs.
func JSON(t *steps.Trace) (string, error) {
	whole := struct {
		Steps    []StepJSON `json:"steps"`
		Finished bool       `json:"finished"`
		Error    string     `json:"error,omitempty"`
		Remarks  []string   `json:"remarks,omitempty"`
	}{Finished: t.Finished, Remarks: t.Remarks}
	if t.Failure != nil {
		whole.Error = t.Failure.Message
	}
	for i, step := range t.Steps {
		shown := StepJSON{Term: step.Term, Store: map[string]string{}, Output: step.Output, Note: step.Note}
		if i > 0 {
			shown.Rule = &step.Rule
		}
		if step.Redex[1] > 0 {
			shown.Redex = &[2]int{utf8.RuneCountInString(step.Term[:step.Redex[0]]), utf8.RuneCountInString(step.Term[:step.Redex[1]])}
		}
		for _, cell := range step.Store {
			shown.Store[cell.Name] = cell.Value
		}
		whole.Steps = append(whole.Steps, shown)
	}
	var out strings.Builder
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	err := encoder.Encode(whole)
	return out.String(), err
}
