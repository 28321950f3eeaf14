package main

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"html/template"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"poly/internal/base/text/source"
	"poly/internal/base/tree/ir"
)

// This file writes index.html, with all that the page needs before poly loads.

const (
	engineFile  = "poly.wasm.gz"
	workerFile  = "worker.js"
	relayFile   = "relay.js"
	scriptFile  = "main.js"
	styleFile   = "main.css"
	licenseFile = "licenses.txt"
	indexFile   = "index.html"
)

// siteFiles ends with the one that names the others.
var siteFiles = []string{engineFile, workerFile, relayFile, scriptFile, styleFile, licenseFile, indexFile}

// A site fills in the template. page/src/site.ts reads its JSON.
type site struct {
	Script     string       `json:"-"`
	Style      string       `json:"-"`
	Licenses   string       `json:"-"`
	Lesson     []lessonPart `json:"-"`
	Version    string       `json:"version"` // of the whole site
	Files      []string     `json:"files"`   // the addresses that have a version in them
	Relay      string       `json:"relay"`
	Worker     string       `json:"worker"`
	Engine     string       `json:"engine"`
	EngineSize int          `json:"engineSize"`
	Handouts   []handout    `json:"handouts"`
	Orders     []string     `json:"orders"`
}

// version returns a short name for some contents. page/src/offline.ts computes it too.
func version(data []byte) string { return fmt.Sprintf("%.6x", sha256.Sum256(data)) }

type handout struct {
	Name string `json:"name"`
	Text string `json:"text"`
}

func (b *builder) writeIndex() error {
	s := site{Relay: relayFile, Orders: permutations(strings.Fields(ir.DefaultOrder().String()))}
	addresses := map[string]*string{scriptFile: &s.Script, styleFile: &s.Style, workerFile: &s.Worker, engineFile: &s.Engine, licenseFile: &s.Licenses}
	for _, name := range slices.Sorted(maps.Keys(addresses)) {
		data, err := os.ReadFile(filepath.Join(b.stage, name))
		if err != nil {
			return err
		}
		if name == engineFile {
			// Some hosts have the browser inflate it, so its version is that of the module inside.
			s.EngineSize, data = len(data), b.module
		}
		// A new version has a new address, so that no cache can mix two of them.
		*addresses[name] = name + "?v=" + version(data)
		s.Files = append(s.Files, *addresses[name])
	}
	index, err := template.ParseFiles(filepath.Join(b.page, indexFile))
	if err != nil {
		return err
	}
	if s.Handouts, err = handouts(filepath.Join(b.root, "examples")); err != nil {
		return err
	}
	lesson, err := os.ReadFile(filepath.Join(b.root, "docs", "lesson.md"))
	if err != nil {
		return err
	}
	if s.Lesson, err = lessonParts(string(lesson)); err != nil {
		return err
	}
	// The page names every other file, so the version of the page without one is that of the site.
	var draft, page bytes.Buffer
	if err := index.Execute(&draft, s); err != nil {
		return err
	}
	s.Version = version(draft.Bytes())
	if err := index.Execute(&page, s); err != nil {
		return err
	}
	return b.write(indexFile, page.Bytes())
}

// handouts returns the programs in a folder.
func handouts(folder string) ([]handout, error) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return nil, err
	}
	found := []handout{}
	for _, entry := range entries {
		if filepath.Ext(entry.Name()) != ".ml" {
			continue
		}
		data, err := os.ReadFile(filepath.Join(folder, entry.Name()))
		if err != nil {
			return nil, err
		}
		text, err := source.Decode(data)
		if err != nil {
			return nil, fmt.Errorf("the handout %s: %w", entry.Name(), err)
		}
		found = append(found, handout{entry.Name(), text})
	}
	return found, nil
}

// permutations returns every order of some words, their own first.
func permutations(words []string) (all []string) {
	if len(words) == 1 {
		return words
	}
	for i, first := range words {
		for _, rest := range permutations(slices.Concat(words[:i], words[i+1:])) {
			all = append(all, first+" "+rest)
		}
	}
	return all
}
