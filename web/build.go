package main

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"poly/internal/dev/notices"
)

// This file runs the tools that make the site's files.

// forWasm is the environment in which Go compiles for a browser.
var forWasm = []string{"GOOS=js", "GOARCH=wasm", "CGO_ENABLED=0"}

// The compiler's flags. Inlining would make the download a fifth larger. Calls are
// counted where they go as deep as a program is nested; wasm/stack.go says why.
const noInlining, countCalls = "-l", "-d=maymorestack=main.countCall"

// compilerFlags gives each package the flags of the last row that names it. Only the
// code in which a running program spends its time is inlined.
var compilerFlags = []struct{ packages, flags string }{
	{"all", noInlining},
	{"runtime internal/... sync/... math/... unicode/utf8", ""},
	{"poly/... github.com/alecthomas/participle/... encoding/json", noInlining + " " + countCalls},
	{"poly/runtime/internal/machine poly/runtime/internal/value", countCalls},
}

// A builder makes the site from a clone.
type builder struct {
	ctx    context.Context
	root   string // of the clone
	page   string // the folder of the page's source
	goroot string
	stage  string // where the files are made
	module []byte // the WebAssembly, once it is compiled
}

// build writes the site into a folder, and touches nothing else there. If a
// tool fails, the site that was there stays whole.
func build(ctx context.Context, out string) error {
	if _, err := exec.LookPath("npm"); err != nil {
		return errors.New("making the site needs npm, which comes with Node.js")
	}
	if err := prepare(out); err != nil {
		return err
	}
	b := &builder{ctx: ctx}
	places, err := b.tool("", nil, "go", "env", "GOMOD", "GOROOT")
	if err != nil {
		return err
	}
	gomod, goroot, _ := strings.Cut(strings.TrimSpace(places), "\n")
	b.root, b.page, b.goroot = filepath.Dir(gomod), filepath.Join(filepath.Dir(gomod), "web", "page"), goroot
	if _, err := os.Stat(b.page); err != nil {
		return errors.New("run this in a clone of poly")
	}
	if b.stage, err = os.MkdirTemp("", "poly-build-"); err != nil {
		return err
	}
	defer os.RemoveAll(b.stage)
	for _, step := range []func() error{b.install, b.bundle, b.compile, b.writeLicenses, b.writeIndex} {
		if err := step(); err != nil {
			return err
		}
	}
	return b.publish(out)
}

// prepare makes the folder, and refuses one that holds some other site.
func prepare(out string) error {
	exists := func(name string) bool {
		_, err := os.Stat(filepath.Join(out, name))
		return err == nil
	}
	if exists(indexFile) && !exists(engineFile) {
		return fmt.Errorf("%s already has an %s that is not poly's; choose another folder", out, indexFile)
	}
	return os.MkdirAll(out, 0o777)
}

// tool runs a command in a folder, and returns its standard output.
func (b *builder) tool(folder string, environment []string, name string, args ...string) (string, error) {
	command := exec.CommandContext(b.ctx, name, args...)
	command.Dir = folder
	command.Env = append(command.Environ(), environment...)
	var complaints bytes.Buffer
	command.Stderr = &complaints
	output, err := command.Output()
	if err != nil {
		return "", fmt.Errorf("%s %s: %w\n%s", name, args[0], err, bytes.TrimSpace(complaints.Bytes()))
	}
	return string(output), nil
}

// install fetches the locked packages, unless that has been done since they changed.
func (b *builder) install() error {
	lock, err := os.Stat(filepath.Join(b.page, "package-lock.json"))
	if err != nil {
		return err
	}
	done, err := os.Stat(filepath.Join(b.page, "node_modules", ".package-lock.json"))
	if err != nil || done.ModTime().Before(lock.ModTime()) {
		_, err = b.tool(b.page, nil, "npm", "ci", "--include=dev")
	}
	return err
}

func (b *builder) bundle() error {
	support := filepath.Join(b.goroot, "lib", "wasm", "wasm_exec.js") // it must match the compiler
	_, err := b.tool(b.page, nil, "node", "bundle.js", b.stage, support)
	return err
}

// compile also compresses, since many hosts would send all of the megabytes.
func (b *builder) compile() error {
	plain := filepath.Join(b.stage, "poly.wasm")
	args := []string{"build", "-trimpath", "-buildvcs=false", "-ldflags=-s -w", "-o", plain}
	for _, row := range compilerFlags {
		for pattern := range strings.FieldsSeq(row.packages) {
			args = append(args, "-gcflags="+pattern+"="+row.flags)
		}
	}
	if _, err := b.tool(b.root, forWasm, "go", append(args, "./web/wasm")...); err != nil {
		return err
	}
	module, err := os.ReadFile(plain)
	if err != nil {
		return err
	}
	if b.module, err = joinSegments(module); err != nil {
		return err
	}
	return b.write(engineFile, compress(b.module))
}

// compress cannot fail, as it writes to memory.
func compress(data []byte) []byte {
	var packed bytes.Buffer
	packer, _ := gzip.NewWriterLevel(&packed, gzip.BestCompression)
	packer.Write(data)
	packer.Close()
	return packed.Bytes()
}

// writeLicenses gathers those of the code that the site holds copies of.
func (b *builder) writeLicenses() error {
	text, err := notices.Text(b.ctx, notices.Product{Root: b.root, Main: "./web/wasm", Targets: []string{"js/wasm"}, Bundle: b.page})
	if err != nil {
		return err
	}
	return b.write(licenseFile, text)
}

func (b *builder) write(name string, data []byte) error {
	return os.WriteFile(filepath.Join(b.stage, name), data, 0o666)
}

func (b *builder) publish(out string) error {
	for _, name := range siteFiles {
		data, err := os.ReadFile(filepath.Join(b.stage, name))
		if err == nil {
			err = os.WriteFile(filepath.Join(out, name), data, 0o666)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
