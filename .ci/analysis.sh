#!/usr/bin/env bash
# Runs the R and Python scripts on fresh, censored output, and holds `report` to R's survfit.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

pt-solve bench magic8 magic10 magic:5 --replicas 8,32 --lambda 1.5 --runs 60 --max-steps 8e5 --seed 1 --csv hits.csv
Rscript "$root/scripts/hits.R" hits.csv hits.pdf
python3 "$root/scripts/hits.py" hits.csv hits.png
test -s hits.pdf && test -s hits.png

pt-solve report hits.csv --format csv >report.csv
Rscript "$root/.ci/survfit.R" hits.csv report.csv

# A file that R has saved again gives the same report.
Rscript -e 'write.csv(read.csv("hits.csv"), "comma.csv"); write.csv2(read.csv("hits.csv"), "semicolon.csv")'
diff <(pt-solve report hits.csv) <(pt-solve report hits.csv comma.csv semicolon.csv)
