formatVersion: 1
codes: [surface-3]
strategies: [direct, paper]
target: si1000.yaml
bases: [z]
decoders: [mwpm]
p: [2e-3, 4e-3]
rounds: 2
maxShots: 1024
seed: 5
csv: sweep.csv
