name: xctest-migrate
description: Fails on XCTest that can move to Swift Testing, and on assertions that check nothing.
branding:
  icon: check-circle
  color: orange

inputs:
  paths:
    description: The files or folders to check, one a line.
    default: .
  baseline:
    description: A baseline file. Only what it does not list fails the check.
    default: ""
  changed-since:
    description: A git revision. Only the files that changed since then are checked.
    default: ""
  swift-version:
    description: The oldest toolchain that the tests must build on.
    default: ""
  config:
    description: The settings file, if it is not the nearest .xctest-migrate.json.
    default: ""
  sarif-file:
    description: Where to write the findings as SARIF, in place of annotations.
    default: ""
  working-directory:
    description: The folder that the other paths start from.
    default: .

runs:
  using: composite
  steps:
    - name: Build xctest-migrate
      shell: bash
      working-directory: ${{ github.action_path }}
      run: "[ -f dist/bin/xctest-migrate.cjs ] || npm ci --include=dev --no-audit --no-fund"
    - name: Check
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      # Inputs reach the script as variables, so that the shell never reads them as code.
      env:
        PATHS: ${{ inputs.paths }}
        BASELINE: ${{ inputs.baseline }}
        CHANGED_SINCE: ${{ inputs.changed-since }}
        TOOLCHAIN: ${{ inputs.swift-version }}
        CONFIG: ${{ inputs.config }}
        SARIF_FILE: ${{ inputs.sarif-file }}
      run: |
        command=(node "$GITHUB_ACTION_PATH/dist/bin/xctest-migrate.cjs" --check)
        if [ -n "$BASELINE" ]; then command+=("--baseline=$BASELINE"); fi
        if [ -n "$CHANGED_SINCE" ]; then command+=("--changed-since=$CHANGED_SINCE"); fi
        if [ -n "$TOOLCHAIN" ]; then command+=("--swift-version=$TOOLCHAIN"); fi
        if [ -n "$CONFIG" ]; then command+=("--config=$CONFIG"); fi
        while IFS= read -r path; do
          case "$path" in
            "") ;;
            -*) command+=("./$path") ;;
            *) command+=("$path") ;;
          esac
        done <<< "$PATHS"
        if [ -n "$SARIF_FILE" ]; then
          "${command[@]}" --format sarif > "$SARIF_FILE"
        else
          "${command[@]}" --format github
        fi
