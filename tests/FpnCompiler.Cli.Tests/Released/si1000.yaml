formatVersion: 1
name: si1000
description: A chip to be designed at degree 4, with cz gates under the superconducting-inspired SI1000 noise.
maxDegree: 4
gates: {oneQubit: h, twoQubit: cz}
# This noise does not depend on time; the durations only give the length of a round.
durationsNs: {oneQubit: 25, twoQubit: 40, measure: 600, reset: 160}
# Multiples of p.
noise:
  oneQubit: 0.1
  twoQubit: 1
  measure: 5
  reset: 2
  # Waiting out a measurement or a reset costs 2p on top of the 0.1p of any idle step.
  idle: {oneQubit: 0.1, twoQubit: 0.1, measure: 2.1, reset: 2.1}
