#!/usr/bin/env bash
# Times the README's first command in a fresh copy of a commit: benches/first_run.sh [COMMIT]
set -euo pipefail
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
git -C "$(dirname "$0")/.." archive "${1:-HEAD}" | tar -x -C "$folder"
cd "$folder"

SECONDS=0
bash -c "$(grep -m1 '^python3 -m venv' README.md)" > log 2>&1 || { cat log; exit 1; }
echo "$SECONDS s in all"
# Cargo makes the first of these as it starts, and the second as it ends.
echo "$(($(stat -c %Y target/release/deps/lib_engine.so) - $(stat -c %Y target/release/.cargo-lock))) s of it compiling"
