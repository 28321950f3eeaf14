package properties

import (
	"encoding/json"
	"fmt"
	"regexp"
	"strings"
	"testing"

	"poly/internal/app/session"
	"poly/internal/app/teach/evaluate"
)

// The steps of MIL must print what a run prints, and end in its number or its error.

var (
	notOutput   = regexp.MustCompile(`(=>|error:) .*\n`)
	numberShown = regexp.MustCompile(`=> (-?\d+)\n`)
	numberEnded = regexp.MustCompile(`(?:^|return )(-?\d+)`)
)

// stepsLikeARun steps through an operand of `:step --mil`, and then calls run. It
// reports whether both got to the end.
func stepsLikeARun(u *user, operand string, run func()) (compared bool) {
	var s struct {
		Steps    []evaluate.StepJSON
		Finished bool
		Error    string
		Remarks  []string
	}
	u.shown.Reset()
	u.errors, u.tracing = nil, true
	u.Enter(background, u.file(":step --mil --json --limit 300 "+operand))
	require("the MIL steps", u.errors, nil)
	require("the steps are JSON", nil, json.Unmarshal([]byte(u.shown.String()), &s))
	u.shown.Reset()
	u.tracing = false
	run()
	ran := u.outcome()
	// A remark says that a definition was evaluated again, and so may have another state.
	if !s.Finished || !ran.finished || s.Remarks != nil {
		return false
	}
	output := ""
	for _, step := range s.Steps {
		output += step.Output
	}
	requireSame("the steps of MIL print what a run does", notOutput.ReplaceAllString(ran.shown, ""), notOutput.ReplaceAllString(output, ""))
	if s.Error != "" && !strings.Contains(ran.shown, s.Error) {
		violate("the steps of MIL fail only as a run does", "%s\n%s", s.Error, ran.shown)
	}
	numbers := func(pattern *regexp.Regexp, text string) (all string) {
		for _, found := range pattern.FindAllStringSubmatch(text, -1) {
			all += found[1] + " "
		}
		return all
	}
	if want := numbers(numberShown, ran.shown); want != "" {
		requireSame("the steps of MIL end in the numbers of a run", want, numbers(numberEnded, s.Steps[len(s.Steps)-1].Term))
	}
	return true
}

func TestStepsOfPlainMILAgreeWithRunning(t *testing.T) {
	compared := 0
	forEach(t, 40, plainProgram, func(text string) error {
		return holds(text, func(text string) {
			u := &user{}
			u.Session = session.New(u, session.Options{Files: session.Memory{"p.mil": text}, Interpreter: session.Monadic})
			if stepsLikeARun(u, "p.mil", func() { u.RunPath(fuelled, "p.mil") }) {
				compared++
			}
		})
	})
	if compared == 0 {
		t.Error("no program got to its end")
	}
}

func TestStepsOfLoweredMILAgreeWithRunning(t *testing.T) {
	compared := 0
	forEach(t, 6, func(d dice) trial {
		return trial{text: generator{dice: d}.program(), order: pick(d, orders...)}
	}, func(c trial) error {
		err := holds(c.text, func(text string) {
			w := way{optimised: true, interpreter: session.Monadic}
			w.translate(text, c.order) // so that shrinking keeps to well-typed programs
			u := w.user()
			defer u.Env().Restore(u.Env().Snapshot())
			for item := range strings.SplitSeq(text, ";;") {
				if item = strings.TrimSpace(item); item == "" {
					continue
				} else if isDefinition.MatchString(item) {
					if !u.Enter(fuelled, u.file(item)) {
						return
					}
					continue
				}
				for _, command := range []string{":opt --steps ", ":step --limit 40 --html steps.html "} {
					u.errors = nil
					u.Enter(background, u.file(command+item))
					requireNoFault(u.errors)
				}
				if stepsLikeARun(u, item, func() { u.Enter(fuelled, u.file(item)) }) {
					compared++
				}
			}
		})
		if err != nil {
			return fmt.Errorf("under %v: %w", c.order, err)
		}
		return nil
	})
	if compared == 0 {
		t.Error("no expression got to its end")
	}
}
