version: "2"

run:
  build-tags: [integration]

linters:
  default: standard
  enable: [copyloopvar, depguard, errorlint, gocritic, intrange, misspell, modernize, nolintlint, revive, unconvert, unparam, usetesting]
  settings:
    errcheck:
      exclude-functions: [fmt.Fprint, fmt.Fprintf, fmt.Fprintln, (*os.File).Close]
    gocritic:
      disabled-checks: [appendAssign]
    misspell:
      locale: ""
    revive:
      rules:
        - name: exported
        - name: package-comments
        - name: error-strings
        - name: errorf
        - name: indent-error-flow
        - name: receiver-naming
        - name: redefines-builtin-id
        - name: unreachable-code
        - name: var-naming
    # Imports point down the table in CONTRIBUTING.md.
    depguard:
      rules:
        everywhere:
          deny:
            - { pkg: "math/rand$", desc: use math/rand/v2 with a sim.Stream }
        below-experiments:
          files: ["**/policies/**", "**/sim/**", "**/metrics/**", "**/arrivals/**", "**/events/**", "**/internal/**", "!$test"]
          deny:
            - { pkg: github.com/hindsight/hindsight/experiments, desc: it lies above }
        below-policies:
          files: ["**/sim/**", "**/metrics/**", "**/arrivals/**", "**/events/**", "**/internal/**", "!$test"]
          deny:
            - { pkg: github.com/hindsight/hindsight/policies, desc: it lies above }
        knows-no-problem:
          files: ["**/sim/*.go", "**/sim/bipartite/**", "**/metrics/**", "**/arrivals/**", "**/events/**", "!$test"]
          deny:
            - { pkg: github.com/hindsight/hindsight/sim/, desc: it lies above }
        below-metrics:
          files: ["**/sim/*.go", "**/arrivals/**", "**/events/**", "!$test"]
          deny:
            - { pkg: github.com/hindsight/hindsight/metrics, desc: it lies above }
        engine:
          files: ["**/sim/*.go", "**/events/**", "!$test"]
          deny:
            - { pkg: github.com/hindsight/hindsight/arrivals, desc: it lies above }
            - { pkg: github.com/hindsight/hindsight/internal, desc: the engine stands alone }

formatters:
  enable: [gofmt, goimports]
  settings:
    goimports:
      local-prefixes: [github.com/hindsight/hindsight]
