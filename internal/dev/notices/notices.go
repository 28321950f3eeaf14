// Package notices gathers the licences of the third-party code in something that
// poly ships: an archive, the .deb, the extension or the site. Those licences ask
// that their text go with every copy, so a library that has none is an error.
package notices

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// A Product holds a Go program, a bundle of JavaScript, or both.
type Product struct {
	Root    string   // the folder of the Go module
	Main    string   // the program's package, such as "./web/wasm"
	Targets []string // what it is compiled for, such as "linux/amd64"
	Bundle  string   // the folder of the package-lock.json, after `npm ci`
}

// libraries gives the folder of each library, by its name and version.
type libraries map[string]string

const preface = "poly contains the following code by others, under these terms.\n"

// The tables of characters in Go's library and in uniseg are made from Unicode's data.
const unicodeNotice = `
==== Unicode Character Database

The tables of characters are derived from data files that are copyright Unicode, Inc.,
and are used under the terms at https://www.unicode.org/license.txt.
`

// Text returns the notices for a product.
func Text(ctx context.Context, p Product) ([]byte, error) {
	found := libraries{}
	if p.Main != "" {
		if err := found.addGo(ctx, p); err != nil {
			return nil, err
		}
	}
	if p.Bundle != "" {
		if err := found.addNPM(p.Bundle); err != nil {
			return nil, err
		}
	}
	out := bytes.NewBufferString(preface)
	for _, name := range slices.Sorted(maps.Keys(found)) {
		terms, err := termsIn(found[name])
		if err != nil {
			return nil, fmt.Errorf("the licence of %s: %w", name, err)
		}
		fmt.Fprintf(out, "\n==== %s\n%s", name, terms)
	}
	if p.Main != "" {
		out.WriteString(unicodeNotice)
	}
	return out.Bytes(), nil
}

// addGo adds Go's own library, and each module that is linked for any of the targets.
func (found libraries) addGo(ctx context.Context, p Product) error {
	goroot, err := goTool(ctx, p.Root, nil, "env", "GOROOT")
	if err != nil {
		return err
	}
	found["The Go runtime and standard library"] = strings.TrimSpace(goroot)
	const format = "{{with .Module}}{{if not .Main}}{{.Path}} {{.Version}}\t{{.Dir}}{{end}}{{end}}"
	for _, target := range p.Targets {
		system, processor, _ := strings.Cut(target, "/")
		environment := []string{"GOOS=" + system, "GOARCH=" + processor, "CGO_ENABLED=0"}
		modules, err := goTool(ctx, p.Root, environment, "list", "-pgo=off", "-deps", "-f", format, p.Main)
		if err != nil {
			return err
		}
		for line := range strings.Lines(modules) {
			if name, folder, ok := strings.Cut(strings.TrimSpace(line), "\t"); ok {
				found[name] = folder
			}
		}
	}
	return nil
}

func goTool(ctx context.Context, folder string, environment []string, args ...string) (string, error) {
	command := exec.CommandContext(ctx, "go", args...)
	command.Dir = folder
	command.Env = append(command.Environ(), environment...)
	var complaints bytes.Buffer
	command.Stderr = &complaints
	output, err := command.Output()
	if err != nil {
		return "", fmt.Errorf("go %s: %w\n%s", args[0], err, bytes.TrimSpace(complaints.Bytes()))
	}
	return string(output), nil
}

// addNPM adds each locked package that is not only a tool for development.
func (found libraries) addNPM(folder string) error {
	path := filepath.Join(folder, "package-lock.json")
	data, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	var lock struct {
		Packages map[string]struct {
			Version string
			Dev     bool
		}
	}
	if err := json.Unmarshal(data, &lock); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	const installed = "node_modules/"
	for place, p := range lock.Packages {
		if at := strings.LastIndex(place, installed); at >= 0 && !p.Dev {
			found[place[at+len(installed):]+" "+p.Version] = filepath.Join(folder, place)
		}
	}
	return nil
}

// The names of a licence, and of the files that go with one.
var (
	licenceName = regexp.MustCompile(`(?i)^(licen[sc]e|copying)\b`)
	noticeName  = regexp.MustCompile(`(?i)^(notice|patents|third-?party-?notices)(\.txt|\.md)?$`)
)

// termsIn returns the text of a library's licences, and then of its other notices.
func termsIn(folder string) (string, error) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return "", err
	}
	var terms strings.Builder
	for _, pattern := range []*regexp.Regexp{licenceName, noticeName} {
		for _, entry := range entries {
			if entry.IsDir() || !pattern.MatchString(entry.Name()) {
				continue
			}
			text, err := os.ReadFile(filepath.Join(folder, entry.Name()))
			if err != nil {
				return "", err
			}
			fmt.Fprintf(&terms, "\n%s\n", strings.TrimRight(strings.ReplaceAll(string(text), "\r\n", "\n"), "\n"))
		}
		if terms.Len() == 0 {
			return "", fmt.Errorf("%s has no LICENSE or COPYING", folder)
		}
	}
	return terms.String(), nil
}
