#!/usr/bin/env bash
# Every command and flag of the tool in 1.0.0. The arguments start the tool: tool.sh dotnet /path/to/composite.dll
set -euo pipefail
export LC_ALL=C
tool=("$@")
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
cd "$folder"

broken() {
  echo "A promise of 1.0.0 is broken: $*" >&2
  exit 1
}

# ends STATUS ARGUMENTS: runs the tool, and keeps what it prints in the files out and err.
ends() {
  local expected=$1 status=0
  shift
  "${tool[@]}" "$@" >out 2>err || status=$?
  [ "$status" = "$expected" ] || broken "composite $* ended with $status, not $expected: $(cat err)"
}

# matrix EXPRESSION: 32 rows of 24 values. The noise is uniform, with a standard deviation of 0.1.
matrix() {
  awk 'BEGIN {
    state = 1
    for (i = 0; i < 32; i++) for (j = 0; j < 24; j++) {
      state = state * 16807 % 2147483647
      noise = (state / 2147483647 - 0.5) * sqrt(0.12)
      truth = 1 + 0.5 * sin(i / 8 + j / 16)
      printf "%.5f%s", '"$1"', j < 23 ? "," : "\n"
    }
  }'
}

# denoised FILE: it has the shape of the data, and is closer to the truth than they are.
denoised() {
  paste -d, truth.csv "$1" | awk -F, '
    NF != 48 { bad = 1 }
    { for (j = 1; j <= 24; j++) sum += ($j - $(j + 24)) ^ 2 }
    END { exit bad || NR != 32 || !(sqrt(sum / 768) < 0.09) }' || broken "$1 is not denoised"
}

written() {
  for file in "$@"; do [ -s "$file" ] || broken "$file was not written"; done
}

matrix truth >truth.csv
matrix 'truth + noise' >noisy.csv
matrix 0.1 >sigma.csv
matrix '(i != 9 || j != 9)' >mask.csv

for flag in --version --help -h '-?'; do
  ends 0 "$flag"
  written out
done
ends 0 denoise --help
ends 0 weight --help

ends 0 denoise noisy.csv -o a.csv --standard-error error.nii.gz --direction direction.npy --report report.html
denoised a.csv
written out error.nii.gz direction.npy report.html
ends 0 denoise noisy.csv --output b.csv --threads 1 --quiet
cmp -s a.csv b.csv || broken "the result depends on --threads"
[ ! -s out ] || broken "--quiet printed $(cat out)"

while read -r -a flags; do
  ends 0 denoise noisy.csv -o c.csv "${flags[@]}"
  denoised c.csv
done <<'FLAGS'
--noise gaussian --sigma 0.1 --spacing 1,2
--noise poisson-gaussian
--gain 0.005 --offset 0.1 --sigma 0.07
--sigma-map sigma.csv --mask mask.csv --fill
--gamma 1 --beta 2 --lambda 0.1 --directions 4
--table matrix --header no --delimiter , --decimal point --empty-rows missing
FLAGS

# Through each format that holds fractions. A σ of 0 leaves the values as they are.
cp a.csv in-place.csv
ends 0 denoise in-place.csv -o in-place.csv --sigma 0
ends 0 denoise in-place.csv -o d.tif --sigma 0
ends 0 denoise d.tif -o d.nii --sigma 0
ends 0 denoise d.nii -o d.npy --sigma 0
ends 0 denoise d.npy -o d.csv --sigma 0 --last-axis space
denoised d.csv
ends 0 denoise d.npy -o series.npy --last-axis series
ends 0 denoise direction.npy -o channels.npy --last-axis channel
ends 0 denoise d.npy -o d.png
written series.npy channels.npy d.png

tr ,. '\t,' <noisy.csv >commas.tsv
ends 0 denoise commas.tsv -o e.tsv --delimiter tab --decimal comma --empty-rows skip
tr ',\t' '.,' <e.tsv >e.csv
denoised e.csv
awk -F, 'BEGIN { print "x y value" } { for (j = 1; j <= NF; j++) print NR + $j / 9, j - $j / 7, $j }' \
  noisy.csv >points.csv
ends 0 denoise points.csv -o map.npy --table points --bins 8,6 --delimiter space --header yes --fill
grep -aq '(8, 6' map.npy || broken "--bins did not set the shape"

ends 0 weight --gamma 1 --beta 2 --dim 2 --lambda 0.05
for key in gamma beta dim lambda zone exponent steps u v l1 l2 lightest; do
  grep -q "\"$key\":" out || broken "weight printed no $key"
done
grep -Eq '"zone": ?"P1"' out && grep -Eq '"exponent": ?0\.571428' out || broken "weight printed $(cat out)"

ends 1 denoise absent.npy -o never.npy
written err
ends 2 denoise noisy.csv -o never.npy --sigma -1
ends 2 denoise noisy.csv -o never.npy --no-such-flag
ends 2 weight --gamma 1
[ ! -e never.npy ] || broken "a failed run left a file"

echo "The tool: the promises of 1.0.0 are kept."
