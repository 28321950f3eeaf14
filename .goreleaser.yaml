# `goreleaser release --snapshot --clean` builds these in dist/.
version: 2
project_name: poly

builds:
  - env: [CGO_ENABLED=0]
    goos: [linux, darwin, windows]
    goarch: [amd64, arm64]
    flags: [-trimpath]
    ldflags: ["-s -w -X poly/repl.stamp={{ .Version }}"]
    mod_timestamp: "{{ .CommitTimestamp }}"

archives:
  - wrap_in_directory: true
    files: [README.md, docs/*, examples/*]
    format_overrides:
      - goos: windows
        formats: [zip]

nfpms:
  - formats: [deb]
    section: education
    maintainer: The poly maintainers
    description: |-
      small ML for teaching and learning type inference
      A shell that infers types and effects, shows every step, and points at
      the likely mistake. It includes a language server for editors.
    contents:
      - { src: README.md, dst: /usr/share/doc/poly/README.md }
      - { src: docs, dst: /usr/share/doc/poly/docs, type: tree }
      - { src: examples, dst: /usr/share/doc/poly/examples, type: tree }
