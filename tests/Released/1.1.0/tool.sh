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

# runs ARGUMENTS: the tool must accept them.
runs() { "${tool[@]}" "$@" >out 2>err || broken "composite $* failed: $(cat err)"; }

runs denoise image.csv -o image.npz --noise auto --strength 1.5 --spikes remove --stripes rows --depth float32
runs denoise image.npz -o angles.h5 --variable data --wrap 360
runs denoise fit.npy -o paper.npy --gamma 1 --beta 2 --lambda auto --directions 4
runs denoise lighting.npy -o movie.npy --time apart
runs denoise error.npy -o magnitudes.npy --noise rician
runs denoise fit.npy -o fine.npy --refine 2 --lower l.npy --upper u.npy --level 0.9 --simultaneous --gradient g.npy \
  --gradient-error ge.npy --hessian h.npy --hessian-error he.npy
runs denoise image.csv fit.npy -o many
[ -f many/image.csv ] && [ -f many/fit.npy ] || broken "many inputs did not go to a folder"
writes curve.csv a,b,c,e,y,y_lower,y_upper,dy/da denoise points.csv -o curve.csv --x a --y y --error e --level 0.9 \
  --gradient curve.csv
printf 'x,y\n2.5,30\n' >places.csv
writes read.csv x,y,estimate,lower,upper denoise image.csv -o read.csv --at places.csv

echo "The tool keeps the promises of 1.1.0."
