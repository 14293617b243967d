#!/usr/bin/env bash
# Checks and lints the R package. The command must be on the path.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

# With an empty repository in place of CRAN, the check needs no network.
mkdir -p repository/src/contrib
touch repository/src/contrib/PACKAGES
echo "options(repos = c(CRAN = 'file://$scratch/repository'))" >profile.R
export R_PROFILE_USER="$scratch/profile.R" LC_ALL=C.UTF-8

R CMD build "$root/r"
R CMD check --no-manual ptsolve_*.tar.gz
grep -x 'Status: OK' ptsolve.Rcheck/00check.log

# CRAN has no pt-solve command. The parts of its check that need the network are turned off.
mkdir cran
echo "options(ptsolve.command = 'no-such-command')" | cat profile.R - >cran/profile.R
R_PROFILE_USER="$scratch/cran/profile.R" _R_CHECK_CRAN_INCOMING_REMOTE_=false _R_CHECK_SYSTEM_CLOCK_=false \
    R CMD check --as-cran --no-manual --output=cran ptsolve_*.tar.gz
grep -x 'Status: OK' cran/ptsolve.Rcheck/00check.log

# lintr needs the installed package to know its functions.
export R_LIBS="$scratch/ptsolve.Rcheck"
Rscript -e 'lints <- lintr::lint_package(commandArgs(TRUE)); print(lints); quit(status = length(lints) > 0)' "$root/r"

# The manual's lines of R.
for page in README.md docs/r.md docs/designs.md; do
    sed -n '/^```r$/,/^```$/{/^```/!p}' "$root/$page" >example.R
    test -s example.R
    Rscript example.R >/dev/null
done
