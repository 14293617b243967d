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

# The tutorial's lines of R and Python read the file that its commands write, and agree on a median.
blocks() { sed -n "/^\`\`\`$1\$/,/^\`\`\`\$/{/^\`\`\`/!p}" "$root/docs/tutorial.md"; }
mkdir tutorial
(
    cd tutorial
    blocks sh | grep -F -- '--csv hits.csv' | sh
    median=$(blocks python | python3 - | awk '$2 == "tempering" && $3 == 32 { print int($NF) }')
    blocks r | Rscript - | grep -E "tempering 32 auto +100 +100 +$median "
)

# A file that R has saved again gives the same report.
Rscript -e 'write.csv(read.csv("hits.csv"), "comma.csv"); write.csv2(read.csv("hits.csv"), "semicolon.csv")'
diff <(pt-solve report hits.csv) <(pt-solve report hits.csv comma.csv semicolon.csv)

# Seeds too long for R's numbers lose no run, before or after it has saved them.
for last in 1 2 3; do pt-solve magic:5 --seed "115292150460684700$last" --csv long.csv >/dev/null; done
Rscript -e 'write.csv(read.csv("long.csv"), "rounded.csv")'
for file in long.csv rounded.csv; do
    pt-solve report "$file" | grep ' 3/3 '
    Rscript "$root/scripts/hits.R" "$file" hits.pdf | grep -E ' 3 +3 '
    python3 "$root/scripts/hits.py" "$file" hits.png | grep -E ' 3 +3 '
done

# With few runs and much censoring, the upper band of a curve often rises again.
Rscript -e 'set.seed(1); n <- 200 * 12
write.csv(data.frame(puzzle = paste0("p", 1:200), method = "chain", replicas = 1, solved = rbinom(n, 1, 0.6),
                     steps = sample(1e4, n), seconds = runif(n)), "few.csv")'
pt-solve report few.csv --format csv >report.csv
Rscript "$root/.ci/survfit.R" few.csv report.csv
