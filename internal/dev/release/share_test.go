package main

import (
	"context"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/creack/pty"

	"poly/internal/app/cli"
)

// completions gives the keys that are typed after the program's name, and the
// arguments that it should then get.
var completions = []struct{ keys, want string }{
	{"ch\t--js\thom\t", "check|--json|homework.ml"}, // and not homework.txt
	{"hom\t", "homework.ml"},
	{"run my\t", "run|my work.ml"},
	{"run my\\ w\t", "run|my work.ml"},
	{"run we\tin\t", "run|week/inner.mil"},
	{"run ~/wo\twe\tin\t", "run|~/work/week/inner.mil"},
	{"check week/\t", "check|week/inner.mil"},
	{"--timeout 5s exe\t--key-o\t", "--timeout|5s|exercises|--key-only"},
	{"--color ne\tmil --op\t", "--color|never|mil|--opt"},
	{"--color=ne\tmar\t--to\tsh\t", "--color=never|mark|--totals|sheet.json"},
	{"step --strategy no\t", "step|--strategy|normal"},
	{"explain --file homework.t\t", "explain|--file|homework.txt"},
	{"exercises --kind type,uni\t", "exercises|--kind|type,unify"},
	{"explain f x --bri\t", "explain|f|x|--brief"},
	{"run --oc\t", "run|--ocaml"},
	{"run --tot\t", "run|--tot"}, // only mark has --totals
	{"unify hom\t", "unify|hom"}, // it takes no file
}

func TestCompletionInRealShells(t *testing.T) {
	for _, program := range []string{"poly", cli.DebianName} {
		for _, shell := range []struct {
			name  string
			args  []string
			setup string
		}{
			{"bash", []string{"--norc"}, "source ../share/bash-completion/completions/*"},
			{"zsh", []string{"-f"}, "fpath=(~/share/zsh/* $fpath); autoload compinit; compinit -u -D"},
			{"fish", []string{"--no-config"}, "source ../share/fish/vendor_completions.d/*"},
		} {
			t.Run(program+"/"+shell.name, func(t *testing.T) {
				keys := shell.setup + "\n"
				for _, c := range completions {
					keys += program + " " + c.keys + "\n"
				}
				calls, screen := typeInto(t, program, keys+"exit\n", shell.name, shell.args)
				if len(calls) != len(completions) {
					t.Fatalf("the calls were %q, and the screen showed\n%s", calls, screen)
				}
				for i, c := range completions {
					if calls[i] != c.want {
						t.Errorf("%q gives %q; want %q", c.keys, calls[i], c.want)
					}
				}
			})
		}
	}
}

// typeInto runs a shell on a terminal, where the program is a script that records its arguments.
func typeInto(t *testing.T, program, keys, shell string, args []string) (calls []string, screen []byte) {
	if _, err := exec.LookPath(shell); err != nil {
		t.Skip(shell + " is not installed")
	}
	home := t.TempDir()
	err := os.CopyFS(home, fstest.MapFS{
		"bin/" + program:   {Data: []byte("#!/bin/sh\nIFS='|'\necho \"$*\" >> ../calls\n"), Mode: 0o755},
		"work/homework.ml": {}, "work/homework.txt": {}, "work/my work.ml": {}, "work/sheet.json": {}, "work/week/inner.mil": {},
		// With this folder there, fish does not start to read every man page.
		".local/share/fish/generated_completions/none": {},
	})
	if err == nil {
		err = writeShare(filepath.Join(home, "share"), program)
	}
	if err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	defer cancel()
	command := exec.CommandContext(ctx, shell, args...)
	command.Dir = filepath.Join(home, "work")
	command.Env = []string{"HOME=" + home, "TERM=dumb", "LANG=C.UTF-8", "PATH=" + filepath.Join(home, "bin") + ":" + os.Getenv("PATH")}
	terminal, err := pty.Start(command)
	if err != nil {
		t.Fatal(err)
	}
	defer terminal.Close()
	io.WriteString(terminal, keys)
	screen, _ = io.ReadAll(terminal) // it ends with an error when the shell does
	command.Wait()
	recorded, _ := os.ReadFile(filepath.Join(home, "calls"))
	return strings.Split(strings.TrimSpace(strings.ReplaceAll(string(recorded), home, "~")), "\n"), screen
}

func TestManPage(t *testing.T) {
	if _, err := exec.LookPath("man"); err != nil {
		t.Skip("man is not installed")
	}
	share := t.TempDir()
	if err := writeShare(share, cli.DebianName); err != nil {
		t.Fatal(err)
	}
	man := exec.Command("man", "-M", filepath.Join(share, "man"), cli.DebianName)
	var complaints strings.Builder
	man.Stderr = &complaints
	man.Env = append(os.Environ(), "MANROFFOPT=-ww", "LC_ALL=C.UTF-8")
	page, err := man.Output()
	if err != nil || complaints.Len() > 0 {
		t.Fatal(err, complaints.String())
	}
	text := strings.Join(strings.Fields(string(page)), " ")
	for _, want := range []string{
		`poly-repl explain '\f g x -> f (g x)'`, "poly-repl unify [--latex] 'T ~ T, ...'", "--limit N stop after N steps",
		"--color=auto|always|never colour the output", `"Error Cont State NonDet"`, "belongs to Poly/ML",
	} {
		if !strings.Contains(text, want) {
			t.Errorf("the page lacks %s", want)
		}
	}
}
