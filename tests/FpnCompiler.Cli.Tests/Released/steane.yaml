formatVersion: 1
name: "steane"
n: 7
k: 1
distance: 3
checks:
  X:
    - {qubits: [0, 2, 4, 6], colour: red}
    - {qubits: [1, 2, 5, 6], colour: green}
    - {qubits: [3, 4, 5, 6], colour: blue}
  Z:
    - {qubits: [0, 2, 4, 6], colour: red}
    - {qubits: [1, 2, 5, 6], colour: green}
    - {qubits: [3, 4, 5, 6], colour: blue}
logicals:
  X:
    - [2, 4, 5]
  Z:
    - [1, 3, 5]
