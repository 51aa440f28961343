version: 2
project_name: perron

before:
  hooks:
    - .ci/extras {{ .Version }}

builds:
  - env: [CGO_ENABLED=0]
    goos: [linux, darwin, windows]
    goarch: [amd64, arm64]
    flags: [-trimpath]
    ldflags: ["-s -w -X perron/ui/cli.version={{ .Version }}"]
    mod_timestamp: "{{ .CommitTimestamp }}"

archives:
  - formats: [tar.gz]
    format_overrides:
      - goos: windows
        formats: [zip]
    files:
      - README.md
      - docs/*
      - src: .extras/*
        dst: extras

nfpms:
  - formats: [deb]
    description: Offline public-transport journey explorer for the terminal
    maintainer: The perron maintainers
    section: utils
    contents:
      - { src: .extras/perron.bash, dst: /usr/share/bash-completion/completions/perron }
      - { src: .extras/perron.zsh, dst: /usr/share/zsh/vendor-completions/_perron }
      - { src: .extras/perron.fish, dst: /usr/share/fish/vendor_completions.d/perron.fish }
      - { src: .extras/perron.1.gz, dst: /usr/share/man/man1/perron.1.gz }
      - { src: README.md, dst: /usr/share/doc/perron/README.md }
      - { src: docs, dst: /usr/share/doc/perron/docs, type: tree }
