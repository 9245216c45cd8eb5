#!/bin/sh
# Records what the stim on PATH makes of the circuits in this folder, for RecordedStimTests.
set -eu
cd "$(dirname "$0")"
for circuit in *.stim; do
    name=${circuit%.stim}
    stim analyze_errors --in "$circuit" --approximate_disjoint_errors --allow_gauge_detectors --out "$name.dem"

    # A line for each bit: in how many of 200,000 shots it was 1, and in how many it and the next were.
    bits=$(stim detect --in "$circuit" --append_observables | tr -d '\n' | wc -c)
    stim detect --in "$circuit" --shots 200000 --seed 1 --append_observables --out_format hits | awk -F, -v bits="$bits" '
        { for (i = 1; i <= NF; i++) { ones[$i]++; if (i < NF && $(i + 1) == $i + 1) pairs[$i]++ } }
        END { for (bit = 0; bit < bits; bit++) print ones[bit] + 0, pairs[bit] + 0 }' > "$name.counts"
done

stim analyze_errors --in surface-3.stim --decompose_errors --out surface-3.decomposed.dem
for format in 01 b8 dets r8 hits ptb64; do
    stim sample_dem --in surface-3.dem --shots 128 --seed 1 --out_format "$format" --out "surface-3.$format"
done
