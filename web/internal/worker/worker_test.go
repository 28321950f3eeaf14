package worker

import (
	"encoding/json"
	"strings"
	"testing"

	"poly/internal/app/session"
	"poly/internal/base/text/source"
)

// A page speaks to a worker as the real one does, but needs no browser.
type page struct {
	t       *testing.T
	worker  *Worker
	reports chan report
	lastID  int
	output  strings.Builder
}

func newPage(t *testing.T) *page {
	p := &page{t: t, reports: make(chan report, 1000)}
	p.worker = New(func(text string) {
		var r report
		if err := json.Unmarshal([]byte(text), &r); err != nil {
			t.Error(err)
		}
		p.reports <- r
	})
	go p.worker.Serve()
	p.until("ready")
	return p
}

func (p *page) send(m message) { p.worker.Receive(string(marshal(m))) }

// ask makes a request about a program, and returns its number.
func (p *page) ask(method, program string, g arguments) int {
	p.lastID++
	p.send(message{ID: p.lastID, Method: method, Arguments: g, Workspace: &workspace{Files: session.Memory{"a.ml": program}, Current: "a.ml"}})
	return p.lastID
}

// until gathers output up to the next report of a kind.
func (p *page) until(kind string) report {
	for {
		r := <-p.reports
		for _, piece := range r.Pieces {
			p.output.WriteString(piece.Text)
		}
		if r.Kind == kind {
			return r
		}
	}
}

func result[T any](p *page, method, program string, g arguments) (value T) {
	p.t.Helper()
	p.ask(method, program, g)
	answer := p.until("answer")
	if err := json.Unmarshal(answer.Result, &value); err != nil || answer.Error != "" {
		p.t.Fatalf("%s: %v %s", method, err, answer.Error)
	}
	return value
}

func TestCancelling(t *testing.T) {
	p := newPage(t)
	running := p.ask("run", "let rec spin n = spin n\nprint 1; spin 0", arguments{})
	queued := p.ask("submit", "", arguments{Text: "print 2"})
	for !strings.Contains(p.output.String(), "1\n") {
		p.until("output")
	}
	p.send(message{Cancel: queued})
	p.send(message{Cancel: running})
	if first, second := p.until("answer"), p.until("answer"); first.ID != running || second.Error != "interrupted" {
		t.Errorf("the answers are %+v and %+v", first, second)
	}
	if got := p.output.String(); !strings.Contains(got, "interrupted") || strings.Contains(got, "\n2\n") {
		t.Errorf("the output is %q", got)
	}
}

func TestLateLineIsDropped(t *testing.T) {
	p := newPage(t)
	p.send(message{Input: &input{Line: "for a program that was stopped"}})
	p.ask("run", `print_string "? "; read_line ()`, arguments{})
	p.until("reading")
	p.send(message{Input: &input{Line: "yes"}})
	if p.until("answer"); p.output.String() != "? \"yes\" : String\n" {
		t.Errorf("the output is %q", p.output.String())
	}
}

func TestLeavingRunsWhatWasLeftForTheEnd(t *testing.T) {
	const farewell = `let () = at_exit (fun () -> print_string "bye")` + "\n"
	for _, c := range []struct{ method, text string }{{"run", "exit 0"}, {"submit", "exit 0"}, {"submit", ":quit"}} {
		p := newPage(t)
		p.ask(c.method, farewell+c.text, arguments{Text: farewell + c.text})
		if p.until("answer"); !strings.HasPrefix(p.output.String(), "bye") {
			t.Errorf("%s with %s printed %q", c.method, c.text, p.output.String())
		}
	}
}

func TestOutputLimit(t *testing.T) {
	p := newPage(t)
	result[bool](p, "run", `let rec f () = (print_string "@@@@@@@"; f ())`+"\nf ()", arguments{})
	if got := p.output.String(); len(got) < 2<<20 || len(got) > 2<<20+300 || !strings.Contains(got, "@\na.ml:2:1: error: too much output") {
		t.Errorf("%d bytes of output, which end %q", len(got), got[len(got)-200:])
	}
	p.output.Reset()
	if result[switches](p, "submit", "", arguments{Text: "print 1"}); !strings.HasPrefix(p.output.String(), "1\n") {
		t.Errorf("the next input printed %q", p.output.String())
	}
}

func TestResultsCountAsOutput(t *testing.T) {
	p := newPage(t)
	result[bool](p, "run", `(choose (range 1 5000), String.make 1000 '@')`, arguments{})
	if got := p.output.String(); len(got) > 3<<20 || !strings.Contains(got, "error: too much output") {
		t.Errorf("%d bytes of output, which end %q", len(got), got[len(got)-200:])
	}
}

// é is two bytes and one unit, and the emoji is four bytes and two units.
func TestPlacesAreInUTF16(t *testing.T) {
	p := newPage(t)
	const program = `("é😀", nope)`
	if found := result[[]problem](p, "check", program, arguments{}); len(found) != 1 || found[0].textRange != (textRange{8, 12}) {
		t.Errorf("the problems are %+v", found)
	}
	if found := result[hover](p, "hover", `("é😀", 1.5)`, arguments{textRange: textRange{8, 8}}); found.textRange != (textRange{8, 11}) {
		t.Errorf("the hover is %+v", found)
	}
	if found := result[words](p, "tab", "", arguments{Text: `("é😀", foldl`}); found.From != 8 {
		t.Errorf("Tab gives %+v", found)
	}
}

func TestListingHasOnlyTheProgram(t *testing.T) {
	var listing strings.Builder
	for _, piece := range result[[]piece](newPage(t), "mil", "let mine = foldl (+) 0 [1]", arguments{}) {
		listing.WriteString(piece.Text)
	}
	if got := listing.String(); !strings.Contains(got, "mine : Int =") || strings.Contains(got, "foldl :") || strings.Contains(got, "main") {
		t.Errorf("the listing is\n%s", got)
	}
}

func TestAPlaceIsGivenByItsText(t *testing.T) {
	const line = `("😀", x)`
	file := &source.File{Name: "./a.ml", Text: line + "\n" + line + "\n" + line}
	among := files{Memory: session.Memory{"a.ml": "since edited"}}
	at := strings.LastIndex(file.Text, "x")
	if got, want := among.place(file.Span(at, at+1)), (place{textRange{7, 8}, "a.ml", 3, line, 2}); got == nil || *got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
	if file.Name = "<prompt>"; among.place(file.Whole()) != nil {
		t.Error("the prompt has a place")
	}
}

func TestThePromptGoesOnReadingMIL(t *testing.T) {
	p := newPage(t)
	if !result[submitted](p, "submit", "", arguments{Text: ":set mil"}).MIL {
		t.Error("the page was not told that the prompt reads MIL")
	}
	p.output.Reset()
	if result[submitted](p, "submit", "", arguments{Text: "mul_int 6 7"}); p.output.String() != "42 : Int\n" {
		t.Errorf("the next input printed %q", p.output.String())
	}
}
