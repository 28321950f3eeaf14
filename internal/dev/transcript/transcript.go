// Package transcript reads the sessions that tests replay, at a terminal and in
// a browser. A transcript is a session as it looks on a terminal:
//
//	Poly> input        is typed at the prompt, with "  ... " before further lines
//	$ poly ARGS        runs the command; with only flags, it starts a new shell
//	$ echo $?          shows its exit status
//
// and every other line is output. In testdata, a line "== title" starts a new
// shell.
package transcript

import "strings"

const (
	firstPrompt = "Poly> "
	laterPrompt = "  ... "
)

// A Case is a transcript that has a shell to itself.
type Case struct{ Title, Text string }

// Cases cuts up a file of testdata.
func Cases(file string) (cases []Case) {
	for _, part := range strings.Split("\n"+file, "\n== ")[1:] {
		title, text, _ := strings.Cut(part, "\n")
		cases = append(cases, Case{title, text})
	}
	return cases
}

// A Step is one input or one command, and what it printed.
type Step struct {
	Written string   // its lines in the transcript, without the output
	Input   []string // the lines typed at the prompt, or else
	Command []string // the words of the command
	Output  string
}

// Steps cuts up a transcript.
func Steps(text string) (steps []Step) {
	for line := range strings.SplitSeq(strings.TrimSuffix(text, "\n"), "\n") {
		if input, ok := strings.CutPrefix(line, firstPrompt); ok {
			steps = append(steps, Step{Written: line + "\n", Input: []string{input}})
		} else if command, ok := strings.CutPrefix(line, "$ "); ok {
			steps = append(steps, Step{Written: line + "\n", Command: shellWords(command)})
		} else if len(steps) > 0 {
			steps[len(steps)-1].add(line)
		}
	}
	return steps
}

func (s *Step) add(line string) {
	if s.Input == nil || s.Output != "" || !strings.HasPrefix(line+" ", laterPrompt) {
		s.Output += line + "\n"
		return
	}
	s.Written += line + "\n"
	s.Input = append(s.Input, line[min(len(line), len(laterPrompt)):])
}

// shellWords splits a command at spaces outside single quotes.
func shellWords(line string) (words []string) {
	for i, part := range strings.Split(line, "'") {
		if i%2 == 1 {
			words = append(words, part)
		} else {
			words = append(words, strings.Fields(part)...)
		}
	}
	return words
}
