#!/bin/sh
# Usage: check.sh [LAUNCHER...] PRINT_RUNS
# The runs of E. coli K-12 MG1655, against the list on which four independent programs agree.
# GENOME_ENGINES names the engines to run.
set -eu
genome=/usr/share/doc/ragout/examples/E.Coli/references/MG1655-K12.fasta.gz
expected=1433ed770130635183b694a2386d04f69242758d4bbba350fa5e0cf4e6566b2c

if [ ! -f "$genome" ]; then
    echo "skipped: genome needs Debian's ragout-examples"
    exit 77
fi

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
gzip -dc "$genome" | grep -v '^>' | tr -d '\r\n' >"$work/bases"

for engine in ${GENOME_ENGINES:-vector paper}; do
    "$@" "$engine" <"$work/bases" >"$work/runs"
    echo "$engine: $(wc -l <"$work/runs") runs"
    echo "$expected  $work/runs" | sha256sum --check
done

"$@" microsatellites <"$work/bases" >"$work/microsatellites"
awk '$3 <= 6 && $2 - $1 >= 12' "$work/runs" | cmp - "$work/microsatellites"
[ "$(wc -l <"$work/microsatellites")" -eq 2317 ]
