// The page's data, which NetworkData.cs writes. A qubit is named by its place in `qubits`.

type Role = 'data' | 'parity' | 'flag' | 'proxy';
type Pair = [number, number];

/** `x` and `y` are in px, within the chip's panel. */
interface Qubit { index: number; role: Role; fill: string; x: number; y: number }

/** `path` is the coupler as it is drawn. */
interface Coupler { ends: Pair; layer: number; path: string }

interface Check {
  name: string;
  basis: string;
  weight: number;
  phase: number;
  root: number;
  tree: Pair[];
  contacts: Pair[];
  proxies: number[];
}

interface Use { qubit: number; role: Role; basis: string }

interface Phase { prepared: Use[]; ancillas: Use[]; layers: Pair[][] }

/** `ns` is null, and `span` is empty, for a folder that has no times. */
interface Step { name: string; span: string; ns: number | null; count: number; fill: string }

interface Round {
  name: string;
  steps: Step[];
  checks: Check[];
  phases: Phase[];
  fused: { hadamards: number[][]; outcomes: number[][] } | null;
}

/** `bridges` is null except in a mid-cycle circuit. */
interface Network { radius: number; qubits: Qubit[]; couplers: Coupler[]; bridges: number[] | null; rounds: Round[] }

/** A qubit of a gadget's tree, and its place in the drawing of that tree. */
interface TreeNode { qubit: number; role: Role; children: TreeNode[]; x: number; y: number }

interface Gadget { root: TreeNode; nodes: TreeNode[]; links: Pair[] }
