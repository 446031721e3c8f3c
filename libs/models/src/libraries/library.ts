import type { Code } from '#analysis';
import type { Node } from '#languages';

/** What a client's text can become, in the wrong place. */
export type Hazard = 'sql' | 'shell' | 'path' | 'html' | 'url';

/** A call that gives a meaning to the text that it is passed. */
export interface Sink {
  hazard: Hazard;
  /** The origin of what is called. */
  calls?: RegExp;
  /** The name of a method that is the library's alone, for a receiver whose origin is not known. */
  methods?: RegExp;
  /** Which arguments. The default is the first that is no context. */
  takes?: readonly number[] | ((call: Node, code: Code) => readonly Node[]);
  /** The keys that hold the text, where the argument is an object. */
  keys?: readonly string[];
  /** Set where a bare value is quoted or bound, so that only text joined to it does harm. */
  onlyJoined?: boolean;
}

/** A call whose result is made of what it is given. */
export interface Passing {
  calls: RegExp;
  from: 'arguments' | 'first' | 'receiver' | 'all';
  /** Set where the result has the same parts as its input. Otherwise any part of one may be in any part of the other. */
  keepsParts?: boolean;
}

/** A call that writes into one of its operands. */
export interface Storing {
  calls: RegExp;
  into: 'receiver' | 'first' | 'last';
  from: 'arguments' | 'receiver';
}

/** What is particular to one library. Its patterns match origins, as `Code.foreignOrigin` gives them. */
export interface Library {
  name: string;
  sinks?: readonly Sink[];
  /** Calls whose result is harmless for a hazard. */
  sanitisers?: Partial<Record<Hazard, RegExp>>;
  /** Calls that give a number. */
  numbers?: RegExp;
  passes?: readonly Passing[];
  stores?: readonly Storing[];
  /** Calls that fail, or give false, unless their argument has a form that is harmless anywhere. */
  proves?: RegExp;
  /** Calls that are one round trip to a database. */
  queries?: RegExp;
  /** Calls that send an HTTP request. */
  sends?: RegExp;
}
