# Not measured: gates and durations are those of the generic target 'square'.
# Dead, as no working coupler reaches them: qubit 6.
# Not measured: gateError, readoutError, t1Us are those of the generic target 'square'. Edit them under 'defaults'.
# With no T2 given, T2 is taken to be T1.
formatVersion: 1
name: "line"
description: "A chip from a list of couplers."
gates: {oneQubit: sx, twoQubit: cz}
durationsNs: {oneQubit: 32, twoQubit: 68, measure: 800, reset: 200}
reset: false
midCircuitResults: true
decoupling: false
noise: calibrated
chip:
  directed: false
  defaults: {gateError: 0.0001, readoutError: 0.005, t1Us: 200}
  deadQubits: [6]
  deadCouplers: [[5, 6]]
  qubits:
    - {index: 0}
    - {index: 1}
    - {index: 2}
    - {index: 3}
    - {index: 4}
    - {index: 5}
    - {index: 6}
  couplers:
    - {qubits: [0, 1], error: 0.004}
    - {qubits: [1, 2], error: 0.006}
    - {qubits: [2, 3], error: 0.005}
    - {qubits: [3, 4], error: 0.008}
    - {qubits: [4, 5], error: 0.007}
    - [5, 6]
