#!/usr/bin/env bash
# The commands that 1.1.0 adds to the tool. The arguments start the tool: tool.sh dotnet /path/to/composite.dll
set -euo pipefail
export LC_ALL=C
tool=("$@")
models=$(cd "$(dirname "$0")/Models" && pwd)
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
cd "$folder"

broken() {
  echo "A promise of 1.1.0 is broken: $*" >&2
  exit 1
}

# writes FILE HEADER ARGUMENTS: runs the tool, which must write a table with this first line.
writes() {
  local file=$1 header=$2
  shift 2
  "${tool[@]}" "$@" >out 2>err || broken "composite $* failed: $(cat err)"
  [ "$(head -n 1 "$file")" = "$header" ] || broken "composite $* did not write the columns $header"
}

awk 'BEGIN { for (i = 0; i < 32; i++) for (j = 0; j < 24; j++)
  printf "%.4f%s", sin(i / 3 + j / 5) + 0.1 * sin((i * 24 + j) ^ 2), j < 23 ? "," : "\n" }' >image.csv
writes link.csv index,link,standard_error decompose image.csv -o fit.npy --index index.npy --link link.csv \
  --lighting lighting.npy --standard-error error.npy --threads 1 --quiet

awk 'BEGIN { print "a,b,c,e,y"; for (i = 1; i <= 100; i++) { a = sin(i * i); b = sin(i * i * 2); c = 2 + sin(i * i * 3)
  printf "%.4f,%.4f,%.4f,1,%.4f\n", a, b, c, sin(2 * a + b) + 0.1 * sin(i * i * 5) } }' >points.csv
columns=a,b,c,e,y,estimate,lower,upper,index
writes one.csv $columns regress points.csv --response y --x a,b --error e --at points.csv -o one.csv --save model.json \
  --level 0.9
writes two.csv $columns predict model.json points.csv -o two.csv --level 0.9
cmp -s one.csv two.csv || broken "a saved model predicts otherwise"
writes old.csv $columns predict "$models/version-1.json" points.csv -o old.csv

echo "The tool keeps the promises of 1.1.0."
