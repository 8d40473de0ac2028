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
# Cargo writes the first of these files as it starts, and the second as it ends.
python3 -c '
import glob, os
first, last = "target/CACHEDIR.TAG", glob.glob("target/release/lib_engine.*")[0]
print(round(os.path.getmtime(last) - os.path.getmtime(first)), "s of it compiling")'
