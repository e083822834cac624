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
      enabled-checks: [ruleguard]
      settings:
        ruleguard:
          failOn: all
          rules: ${base-path}/internal/testkit/lintrules/rules.go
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
    # Imports point down the table in CONTRIBUTING.md. A new problem needs no change here.
    depguard:
      rules:
        everywhere:
          deny:
            - { pkg: "math/rand$", desc: use math/rand/v2 with a sim.Stream }
        engine:
          list-mode: lax
          files: ["**/sim/*.go", "**/events/*.go", "!$test"]
          allow:
            - github.com/hindsight/hindsight/events
            - github.com/hindsight/hindsight/sim$
            - github.com/hindsight/hindsight/internal/splitmix
          deny: [{ pkg: github.com/hindsight/hindsight, desc: it lies above this row }]
        shared:
          list-mode: lax
          files: ["**/metrics/*.go", "**/arrivals/*.go", "**/sim/bipartite/**", "**/internal/system/**", "!$test"]
          allow:
            - github.com/hindsight/hindsight/events
            - github.com/hindsight/hindsight/sim$
            - github.com/hindsight/hindsight/arrivals
            - github.com/hindsight/hindsight/metrics
            - github.com/hindsight/hindsight/sim/bipartite
            - github.com/hindsight/hindsight/internal/system
          deny: [{ pkg: github.com/hindsight/hindsight, desc: it lies above this row }]
        solver:
          list-mode: lax
          files: ["**/internal/solver/**", "!$test"]
          allow:
            - github.com/hindsight/hindsight/events
            - github.com/hindsight/hindsight/sim$
            - github.com/hindsight/hindsight/arrivals
            - github.com/hindsight/hindsight/metrics
            - github.com/hindsight/hindsight/sim/bipartite
            - github.com/hindsight/hindsight/internal/system
            - github.com/hindsight/hindsight/internal/solver
          deny: [{ pkg: github.com/hindsight/hindsight, desc: it lies above this row }]
        input:
          list-mode: lax
          files: ["**/internal/input/**", "!$test"]
          allow:
            - github.com/hindsight/hindsight/events
            - github.com/hindsight/hindsight/sim$
            - github.com/hindsight/hindsight/arrivals
            - github.com/hindsight/hindsight/metrics
            - github.com/hindsight/hindsight/sim/bipartite
            - github.com/hindsight/hindsight/internal/system
            - github.com/hindsight/hindsight/internal/solver
            - github.com/hindsight/hindsight/internal/input
          deny: [{ pkg: github.com/hindsight/hindsight, desc: it lies above this row }]
        contract:
          list-mode: lax
          files: ["**/sim/online/*.go", "!$test"]
          allow:
            - github.com/hindsight/hindsight/events
            - github.com/hindsight/hindsight/sim$
            - github.com/hindsight/hindsight/arrivals
            - github.com/hindsight/hindsight/metrics
            - github.com/hindsight/hindsight/sim/bipartite
            - github.com/hindsight/hindsight/internal/system
            - github.com/hindsight/hindsight/internal/solver
            - github.com/hindsight/hindsight/internal/input
          deny: [{ pkg: github.com/hindsight/hindsight, desc: it lies above this row }]
        output:
          list-mode: lax
          files: ["**/internal/output/**", "!$test"]
          allow:
            - github.com/hindsight/hindsight/events
            - github.com/hindsight/hindsight/sim$
            - github.com/hindsight/hindsight/arrivals
            - github.com/hindsight/hindsight/metrics
            - github.com/hindsight/hindsight/sim/bipartite
            - github.com/hindsight/hindsight/internal/system
            - github.com/hindsight/hindsight/internal/solver
            - github.com/hindsight/hindsight/internal/input
            - github.com/hindsight/hindsight/sim/online$
            - github.com/hindsight/hindsight/internal/output
          deny: [{ pkg: github.com/hindsight/hindsight, desc: it lies above this row }]
        catalogue:
          list-mode: lax
          files: ["**/internal/catalogue/**", "**/internal/problem/**", "**/internal/point/**", "**/internal/worst/**", "!$test"]
          allow:
            - github.com/hindsight/hindsight/events
            - github.com/hindsight/hindsight/sim$
            - github.com/hindsight/hindsight/arrivals
            - github.com/hindsight/hindsight/metrics
            - github.com/hindsight/hindsight/sim/bipartite
            - github.com/hindsight/hindsight/internal/system
            - github.com/hindsight/hindsight/internal/solver
            - github.com/hindsight/hindsight/internal/input
            - github.com/hindsight/hindsight/sim/online$
            - github.com/hindsight/hindsight/internal/output
            - github.com/hindsight/hindsight/internal/catalogue
            - github.com/hindsight/hindsight/internal/point
          deny: [{ pkg: github.com/hindsight/hindsight, desc: it lies above this row }]
        problems:
          files: ["**/sim/**", "!**/sim/online/onlinetest/**", "!$test"]
          deny:
            - { pkg: github.com/hindsight/hindsight/cmd, desc: it lies above this row }
            - { pkg: github.com/hindsight/hindsight/experiments, desc: it lies above this row }
            - { pkg: github.com/hindsight/hindsight/policies, desc: it lies above this row }
            - { pkg: github.com/hindsight/hindsight/internal/point, desc: it lies above this row }
            - { pkg: github.com/hindsight/hindsight/internal/worst, desc: it lies above this row }
            - { pkg: github.com/hindsight/hindsight/internal/output, desc: it lies above this row }
        policies:
          files: ["**/policies/**", "!$test"]
          deny:
            - { pkg: github.com/hindsight/hindsight/cmd, desc: it lies above this row }
            - { pkg: github.com/hindsight/hindsight/experiments, desc: it lies above this row }
        experiments:
          list-mode: lax
          files: ["**/experiments/*.go", "!$test"]
          allow: [github.com/hindsight/hindsight/sim/online$]
          deny:
            - { pkg: github.com/hindsight/hindsight/cmd, desc: it lies above this row }
            - { pkg: github.com/hindsight/hindsight/sim/, desc: reach a problem through the contract }

formatters:
  enable: [gofmt, goimports]
  settings:
    goimports:
      local-prefixes: [github.com/hindsight/hindsight]
