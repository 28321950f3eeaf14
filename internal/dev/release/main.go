// Release writes the generated files that ship with poly. In a clone,
//
//	go run ./internal/dev/release OUT
//
// writes OUT/NOTICES.txt, and the man page and the completions for each of the
// program's two names, under OUT/poly/share and OUT/poly-repl/share. With
// -bundle FOLDER it writes only the notices, for the npm packages of that folder.
package main

import (
	"context"
	"flag"
	"fmt"
	"os"
	"path/filepath"

	"poly/internal/app/cli"
	"poly/internal/dev/notices"
)

// targets are those of .goreleaser.yaml. One file of notices serves them all.
var targets = []string{"linux/amd64", "linux/arm64", "darwin/amd64", "darwin/arm64", "windows/amd64", "windows/arm64"}

func main() {
	bundle := flag.String("bundle", "", "write only the notices for the npm packages of this `folder`")
	flag.Parse()
	if flag.NArg() != 1 {
		fmt.Fprintln(os.Stderr, "usage: go run ./internal/dev/release [-bundle FOLDER] OUT")
		os.Exit(2)
	}
	if err := release(flag.Arg(0), *bundle); err != nil {
		fmt.Fprintln(os.Stderr, "error:", err)
		os.Exit(1)
	}
}

func release(out, bundle string) error {
	product := notices.Product{Bundle: bundle}
	if bundle == "" {
		product = notices.Product{Main: "poly", Targets: targets}
		for _, program := range []string{"poly", cli.DebianName} {
			if err := writeShare(filepath.Join(out, program, "share"), program); err != nil {
				return err
			}
		}
	}
	text, err := notices.Text(context.Background(), product)
	if err != nil {
		return err
	}
	return write(filepath.Join(out, "NOTICES.txt"), text)
}

func write(path string, data []byte) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		return err
	}
	return os.WriteFile(path, data, 0o644)
}
