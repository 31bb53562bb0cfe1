version: "2"
linters:
  default: standard
  enable:
    - errorlint
    - gocritic
    - misspell
    - nilerr
    - revive
    - unconvert
  exclusions:
    presets:
      - std-error-handling
    rules:
      # These names of traces are deprecated for other programs, and the sweep runner needs them.
      - path: ^(scripting/sweep|cmd/airtime/cli)/
        linters: [staticcheck]
        text: "^SA1019: .*traces\\.\\w+ is deprecated: for Airtime's own use"
      # These names of the models are deprecated for other programs too.
      - linters: [staticcheck]
        text: "^SA1019: .*/airtime/models/.* is deprecated: It serves Airtime's own"
  settings:
    misspell:
      mode: restricted
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
