package main

import (
	"os"
	"path/filepath"
	"strings"

	"github.com/chromedp/chromedp/kb"

	"poly/internal/dev/browser"
	"poly/internal/dev/transcript"
)

// This file tests Run, Stop and the prompt.

func checkRunning(v visit) {
	v.arrive("")
	v.Click("#run")
	v.awaitText("[role=log]", "twice : forall a. (a -> a) -> a -> a\nsize : forall a. List a -> Int\nanswer : Int = 12\n")

	// Output comes while the program runs, the editor still works, and Stop keeps the session.
	v.enter("let kept = 41", "kept : Int = 41")
	v.run("let rec spin n = spin n\nprint (6 * 7); spin 0", "42\n")
	v.expect("#activity", "Running")
	v.write("1 + True")
	v.awaitText("#problems", "1 error")
	v.Click("#stop")
	v.awaitText("[role=log]", "interrupted")
	v.enter("kept + size [0]", "42 : Int")

	// A program reads lines, whether they are typed early or late, and then the end.
	v.run(`print_string "Name? "; print ("Hello, " ^ read_line () ^ read_line ())`, "Name? ")
	v.awaitText("#activity", "Waiting for input")
	v.Press("Ada" + kb.Enter + "!" + kb.Enter)
	v.awaitText("[role=log]", "Name? Ada\n!\nHello, Ada!\n")
	v.run(`try read_line () with End_of_file -> "no more"`, "program.ml")
	v.Click("#end-input")
	v.awaitText("[role=log]", `"no more" : String`)
	v.run("read_line ()", "program.ml")
	v.awaitText("#activity", "Waiting for input")
	v.Press(kb.Escape)
	v.awaitText("[role=log]", "interrupted")

	// What one file defined is gone when another is run.
	v.run("let succ x = 0", "succ : forall a. a -> Int")
	v.Click("#new-file")
	v.run("succ 1", "2 : Int")
}

func checkPrompt(v visit) {
	v.arrive("")
	v.enter("let sign n ="+kb.Enter+"match n with 0 -> 0"+kb.Enter+"| _ -> 1"+kb.Enter, "sign : Int -> Int")
	v.awaitIdle()
	v.Press(":brow" + kb.Tab)
	v.await(`document.querySelector("#input").value.trim() == ":browse"`)
	v.Press("c", kb.ModifierCtrl)

	v.enter(":stack NonDet State Cont Error", "\nNonDet State Cont Error")
	v.await(`document.querySelector("#order").value == "NonDet State Cont Error"`)
	v.enter(":set ocaml", ":set ocaml")
	v.await(`document.querySelector("#ocaml").checked`)
	v.enter("let id x = x;;", "val id : 'a -> 'a = <fun>")
	v.Click("#ocaml")
	v.enter(":load examples/tracing.ml", "Loaded examples/tracing.ml")
	v.enter(":quit", "this is a new one")
	v.enter("sign", "Not in scope: `sign`")

	v.arrive("")
	v.Click("#input")
	v.Press(kb.ArrowUp + kb.ArrowUp + kb.ArrowDown)
	v.expectTrue(`document.querySelector("#input").value == "sign"`)
}

// checkExploring tries the commands that ask about types, and the prompt of MIL.
func checkExploring(v visit) {
	v.arrive("")
	v.enter(":search List a -> (a -> Bool) -> (List a, List a)", "partition : forall a.")
	v.enter(":unify a -> Bool ~ Int -> b", "unifier: a := Int, b := Bool")
	v.enter(":inhabit (a, b) -> a", `\(`)
	v.enter("let apply (f : a -> b) (x : a) : b = _", "found a hole of type b")
	v.awaitText("[role=log]", "f x")
	v.enter(":type x : Int |- [x]", ": List Int")
	v.enter(":edit", "a browser cannot start your editor")
	v.enter(":step 1 + 2 * 3", "→ 7")
	v.expect("#log .is-redex", "2 * 3 | 1 + 6")
	v.expectTrue(`getComputedStyle(document.querySelector(".is-redex")).textDecorationLine == "underline"`)
	v.enter(":set mil", ":set mil")
	v.await(`document.querySelector("#input").placeholder.startsWith("MIL")`)
	v.enter("add_int 40 2", "42")
}

func checkLimits(v visit) {
	v.arrive("")
	v.enter("let kept = 41", "kept : Int")
	for _, test := range []struct{ program, output string }{
		{"let rec count n = if n == 0 then 0 else 1 + count (n - 1)\ncount 200000", "200000 : Int"},
		{strings.Repeat("(1 + ", 2000) + "0" + strings.Repeat(")", 2000), "2000 : Int"},
		{"length [" + strings.Repeat("0, ", 4999) + "0]", "5000 : Int"},
		{"let rec deeper n = 1 + deeper (n + 1)\ndeeper 0", "stack overflow"},
		{"let rec grow xs = grow (0 :: xs)\ngrow []", "out of memory"},
		{"let rec double s = double (s ^ s)\ndouble \"x\"", "out of memory"},
		{"let rec chatter n = (print n; chatter (n + 1))\nchatter 0", "too much output"},
	} {
		v.run(test.program, test.output)
		v.awaitIdle()
		v.await(`document.querySelector("#problems").checkVisibility()`)
		v.expect("#notice", "")
	}
	v.expectTrue(`document.querySelector("[role=log]").textContent.length < 100000`)
	v.expect(".cut", "Earlier output has been cut.")
	v.enter("kept + 1", "42 : Int")
}

// checkTranscripts replays testdata in the page's worker. The page would fit
// the output to its width, so this speaks to the worker itself.
func checkTranscripts(v visit) {
	v.arrive("")
	v.script(`const site = JSON.parse(document.querySelector("#site").textContent);
		const packed = (await fetch(site.engine)).body.pipeThrough(new DecompressionStream("gzip"));
		const worker = new Worker(site.worker);
		const ask = (message) => new Promise((resolve, reject) => {
			let output = "";
			worker.onerror = (event) => reject(new Error(event.message));
			worker.onmessage = ({data}) => {
				const {kind, pieces = [], result} = JSON.parse(data);
				output += pieces.map(piece => piece.text).join("");
				if (kind == "reading") worker.postMessage(JSON.stringify({input: {ended: true}}));
				if (kind == "ready" || kind == "answer") resolve({output, result});
			};
			worker.postMessage(message);
		});
		await ask(await WebAssembly.compile(await new Response(packed).arrayBuffer()));
		const desk = {files: %s};
		window.submit = async (text) => {
			const {output, result} = await ask(JSON.stringify({id: 1, method: "submit", given: {text}, desk}));
			Object.assign(desk, result);
			return output.replace(/[^\n]$/, "$&\n");
		};
		window.restart = async () => {
			await submit(":quit");
			Object.assign(desk, {ocaml: false, order: site.orders[0]});
			return true;
		}`, quote(programs(v)))

	paths, _ := filepath.Glob("../testdata/transcripts/*.txt")
	played, all := 0, 0
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			v.T.Fatal(err)
		}
		for _, c := range transcript.Cases(string(data)) {
			steps := transcript.Steps(c.Text)
			played, all = played+replay(v, filepath.Base(path)+": "+c.Title, steps), all+len(steps)
		}
	}
	if v.T.Logf("replayed %d of %d steps; the others need a command line", played, all); played <= all/2 {
		v.T.Error("that is too few")
	}
}

// replay returns how many of the steps of a case a browser could take.
func replay(v visit, title string, steps []transcript.Step) (played int) {
	submit := func(text string) string { return browser.Evaluate[string](v.Tab, "submit(%s)", quote(text)) }
	usable, stale := true, true
	start := func(flags []string) (known bool) {
		browser.Evaluate[bool](v.Tab, "restart()")
		for stale = false; len(flags) > 0; flags = flags[1:] {
			switch {
			case flags[0] == "--ocaml":
				submit(":set ocaml")
			case flags[0] == "--stack" && len(flags) > 1:
				flags = flags[1:]
				submit(":stack " + flags[0])
			default:
				return false
			}
		}
		return true
	}
	for _, step := range steps {
		var got string
		switch words := step.Command; {
		case step.Input != nil && usable:
			if stale {
				start(nil)
			}
			got = submit(strings.Join(step.Input, "\n"))
		case len(words) > 2 && words[1] == "run" && strings.HasPrefix(words[len(words)-1], "examples/") && stale:
			path := words[len(words)-1]
			known := start(words[2 : len(words)-1])
			if stale = true; !known {
				continue
			}
			got = strings.TrimSuffix(submit(":load "+path), "Loaded "+path+".\n")
		case len(words) > 1 && strings.HasPrefix(words[1], "--") && step.Output == "":
			usable = start(words[1:])
			continue
		default:
			continue
		}
		if played++; got != withoutTildes(step.Output) {
			v.T.Errorf("%s\n%sgot:\n%swant:\n%s", title, step.Written, got, step.Output)
		}
	}
	return played
}

// withoutTildes drops the rows that stand in for colour where there is none.
func withoutTildes(output string) string {
	var kept strings.Builder
	for line := range strings.Lines(output) {
		if strings.Trim(line, " ~\n") != "" || !strings.Contains(line, "~") {
			kept.WriteString(line)
		}
	}
	return kept.String()
}

// programs returns the files that transcripts load, by their paths.
func programs(v visit) map[string]string {
	files := map[string]string{}
	for _, pattern := range []string{"*.ml", "examples/*.ml", "testdata/*.m*", "testdata/*/*.m*", "testdata/*/*/*.m*"} {
		paths, _ := filepath.Glob("../" + pattern)
		for _, path := range paths {
			data, err := os.ReadFile(path)
			if err != nil {
				v.T.Fatal(err)
			}
			files[filepath.ToSlash(path)[len("../"):]] = string(data)
		}
	}
	return files
}
