# `goreleaser release --snapshot --clean` builds these in dist/.
version: 2
project_name: poly

before:
  hooks:
    - go run ./internal/dev/release .generated

builds:
  - env: [CGO_ENABLED=0]
    goos: [linux, darwin, windows]
    goarch: [amd64, arm64]
    flags: [-trimpath]
    ldflags: ["-s -w -X poly/repl.stamp={{ .Version }}"]
    mod_timestamp: "{{ .CommitTimestamp }}"

archives:
  - wrap_in_directory: true
    files:
      - README.md
      - docs/*
      - examples/*
      - { src: .generated/NOTICES.txt, strip_parent: true }
      - { src: .generated/poly/share, dst: share }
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
      The command is poly-repl, since poly belongs to the package polyml.
    # Debian's policy, section 10.1: different programs must have different names,
    # and neither Conflicts nor alternatives may settle it.
    bindir: /usr/lib/poly/bin
    scripts:
      postinstall: internal/dev/release/debian/postinst
    contents:
      - { src: ../lib/poly/bin/poly, dst: /usr/bin/poly-repl, type: symlink }
      - { src: .generated/poly-repl/share, dst: /usr/share, type: tree }
      - { src: .generated/poly/share, dst: /usr/lib/poly/share, type: tree }
      - { src: .generated/NOTICES.txt, dst: /usr/share/doc/poly/copyright }
      - { src: internal/dev/release/debian/README.Debian, dst: /usr/share/doc/poly/README.Debian }
      - { src: README.md, dst: /usr/share/doc/poly/README.md }
      - { src: docs, dst: /usr/share/doc/poly/docs, type: tree }
      - { src: examples, dst: /usr/share/doc/poly/examples, type: tree }
