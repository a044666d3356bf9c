#!/usr/bin/env bash
# Checks the proofs where there is a Lean, and that the axioms script can fail under it.
set -euo pipefail

lean_dir=$(dirname "$0")/../../lean
if ! command -v lean >/dev/null; then
  echo 'The proofs were skipped: there is no lean on PATH. See docs/proofs.md.'
  exit 77
fi

"$lean_dir/check" --verify

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# Arguments: a declaration of `bad`, and the axiom that must be blamed.
expect_forbidden() {
  printf '%s\n#print axioms bad\n' "$1" >"$scratch/Bad.lean"
  if "$lean_dir/axioms" "$scratch/Bad.lean" >"$scratch/log" 2>&1 ||
    ! grep -qxF "axioms: not allowed: $2" "$scratch/log"; then
    cat "$scratch/log"
    echo "lean/axioms did not blame $2"
    exit 1
  fi
}

expect_forbidden 'theorem bad : False := sorry' sorryAx
expect_forbidden $'axiom wish : False\ntheorem bad : False := wish' wish
