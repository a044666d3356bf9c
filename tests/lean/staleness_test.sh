#!/usr/bin/env bash
# Needs no Lean: fails if a Lean source or what Lean printed changed since lean/check last passed.
set -euo pipefail

lean_dir=$(dirname "$0")/../../lean

is_current() { "$1/digests" | diff "$1/verdicts.sha256" -; }

if ! is_current "$lean_dir"; then
  echo 'The files above changed since the verdicts were made. Run lean/check and commit the result.'
  exit 1
fi

# An edited proof, a new module and an edited verdict or trace must each be noticed.
copy=$(mktemp -d)
trap 'rm -rf "$copy"' EXIT
for file in CertiBlock/Check.lean CertiBlock/New.lean verdicts.txt traces.txt edits.txt; do
  rm -rf "$copy/lean"
  mkdir "$copy/lean"
  cp -r "$lean_dir"/* "$copy/lean"
  is_current "$copy/lean"
  echo >>"$copy/lean/$file"
  if is_current "$copy/lean" >/dev/null; then
    echo "A change to $file went unnoticed."
    exit 1
  fi
done
