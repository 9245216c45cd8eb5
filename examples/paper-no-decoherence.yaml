# The built-in target `paper` without its T1/T2 noise, which the published error rates appear to leave out.
# docs/reproduction/README.md compares them under this target.
formatVersion: 1
name: paper-no-decoherence
description: A chip to be designed at degree 4, under the error model of arXiv:2409.14283 without T1 and T2.
maxDegree: 4
gates: {oneQubit: h, twoQubit: cx}
durationsNs: {oneQubit: 30, twoQubit: 40, measure: 800, reset: 30}
# Multiples of p.
noise:
  oneQubit: 0.1
  twoQubit: 1
  measure: 1
  reset: 0.1
  idle: {twoQubit: 0.1}
