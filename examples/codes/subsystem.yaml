# The smallest Bacon-Shor code. Its stabilizers, XXXX and ZZZZ, are each found as a product of two gauge operators.
name: four-qubit-subsystem
gauges:
  X: [[0, 1], [2, 3]]
  Z: [[0, 2], [1, 3]]
distance: 2
