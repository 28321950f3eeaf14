package main

import (
	"bytes"
	"compress/gzip"
	"embed"
	"path/filepath"
	"strings"
	"text/template"

	"poly/internal/app/cli"
)

// This file fills in the man page and the completions from the table of commands.

//go:embed templates
var templateFiles embed.FS

var templates = template.Must(template.New("").Funcs(template.FuncMap{
	"join": strings.Join,
	// Each of these makes text stand for itself: in a man page, and between single quotes in two shells.
	"roff": strings.NewReplacer(`\`, `\e`, "-", `\-`, "'", `\(aq`, `"`, `\(dq`, "~", `\(ti`, "…", "...", "\n", " ").Replace,
	"zsh":  strings.NewReplacer("'", `'\''`, "[", `\[`, "]", `\]`, ":", `\:`).Replace,
	"fish": strings.NewReplacer(`\`, `\\`, "'", `\'`).Replace,
}).ParseFS(templateFiles, "templates/*"))

// A table is what the templates see.
type table struct {
	Program  string
	Function string // the program's name, as part of the name of a shell's function
	Debian   bool
	Summary  string
	Bare     []cli.Form
	Commands []cli.Command
	Common   []cli.Flag
	Valued   []cli.Flag // each flag that has a value, once
	Examples []string
}

func newTable(program string) table {
	t := table{
		Program: program, Function: strings.ReplaceAll(program, "-", "_"), Debian: program == cli.DebianName,
		Summary: cli.Summary, Bare: cli.Bare, Commands: cli.Commands(), Common: cli.Common(), Examples: cli.Examples,
	}
	flags := cli.Common()
	for _, command := range t.Commands {
		flags = append(flags, command.Flags...)
	}
	seen := map[string]bool{}
	for _, flag := range flags {
		if flag.Value != "" && !seen[flag.Name] {
			t.Valued, seen[flag.Name] = append(t.Valued, flag), true
		}
	}
	return t
}

// writeShare writes each file where its reader looks for it under /usr/share or /usr/local/share.
func writeShare(share, program string) error {
	t := newTable(program)
	zshFolder := "zsh/site-functions/"
	if t.Debian {
		zshFolder = "zsh/vendor-completions/"
	}
	for name, path := range map[string]string{
		"man.roff":        "man/man1/" + program + ".1.gz",
		"completion.bash": "bash-completion/completions/" + program,
		"completion.zsh":  zshFolder + "_" + program,
		"completion.fish": "fish/vendor_completions.d/" + program + ".fish",
	} {
		var text bytes.Buffer
		if err := templates.ExecuteTemplate(&text, name, t); err != nil {
			return err
		}
		data := text.Bytes()
		if strings.HasSuffix(path, ".gz") {
			data = compress(data)
		}
		if err := write(filepath.Join(share, path), data); err != nil {
			return err
		}
	}
	return nil
}

// compress cannot fail, as it writes to memory.
func compress(data []byte) []byte {
	var packed bytes.Buffer
	packer, _ := gzip.NewWriterLevel(&packed, gzip.BestCompression)
	packer.Write(data)
	packer.Close()
	return packed.Bytes()
}
