import type { Node } from '#languages';
import type { Keys } from '../names/keys';

/** An expression, or the part of its value that `keys` lead to. A function stands for its results. */
export interface Part {
  value: Node;
  keys: Keys;
}

/** `safe` is proven. `checked` means that a test looks at the value, and we cannot tell how well. */
export type Verdict = 'safe' | 'checked' | undefined;

/** A test that holds or fails on the way, and what it has to do with the traced value. */
export interface Test {
  /** A call that leaves the project, or a comparison. */
  node: Node;
  holds: boolean;
  /** The keys that lead from an expression to the value. Empty for the value itself. */
  keysTo: (node: Node | undefined) => Keys | undefined;
  /** Whether an expression holds the value, or something made from it. */
  involves: (node: Node) => boolean;
}

/** What to look for, and all that the analysis needs to know of libraries. */
export interface Question {
  /** Says what the source is, where this part of an expression's value is one. */
  sourceAt: (node: Node, keys: Keys) => Source | undefined;
  /** The same for a parameter that no code of the project passes anything to. */
  sourceAtEntry?: (fn: Node, position: number, keys: Keys) => Source | undefined;
  /** What its declaration proves of it, as a numeric type does. */
  declared?: (node: Node, keys: Keys) => Verdict;
  /** What a library call's result is made of. Undefined where that is not known. */
  inputsOf: (call: Node, keys: Keys) => readonly Part[] | undefined;
  /** What a library call stores in `target`, which is its receiver or one of its arguments. */
  storedBy: (call: Node, target: Node, keys: Keys) => readonly Part[];
  /** What a library call passes to its callback. */
  passedBy: (call: Node, position: number, keys: Keys) => readonly Part[];
  /** Without it, no test clears a value. */
  judge?: (test: Test) => Verdict;
  /** What a library call does to the inputs that it passes on. */
  madeBy?: (call: Node, keys: Keys) => Verdict;
  /** Whether an operand matters where it is joined to other text. */
  matters?: (operand: Node) => boolean;
  /** Set to follow arithmetic too, and the keys that pick an element. */
  followsNumbers?: boolean;
  followsIndexes?: boolean;
}

export interface Source {
  /** Such as `query` and `sort`. No variable's name is part of either. */
  kind: string;
  name: string;
  /** What is known of it before any code runs, as from a route's schema. */
  verdict?: Verdict;
}

export interface Step {
  node: Node;
  does: 'read' | 'joined' | 'stored' | 'passed' | 'returned';
}

/** One way in which a value gets to a place. */
export interface Flow {
  /** Undefined where the way ends at something that could not be followed. */
  source: Source | undefined;
  /** Where the trace ended. For an argument that nothing passes, it is the function. */
  start: Node;
  /** For such an argument, the part of it that flows. */
  argumentKeys?: Keys;
  /** From where it starts. */
  steps: readonly Step[];
  /** Whether a test on the way may have made it harmless. */
  isChecked: boolean;
}
