export type InputKind = 'query' | 'path' | 'body' | 'header' | 'cookie' | 'url';

/** How a framework hands a handler what the client sent. */
export interface RequestModel {
  /** The `name` of each framework that gives its handlers this. */
  frameworks?: readonly string[];
  /** Which of a handler's parameters it is. The default is the first. */
  position?: number;
  /** The origins of its types. */
  types?: RegExp;
  /** The keys that lead from it to each kind of input, joined by dots. */
  inputs: Partial<Record<InputKind, RegExp>>;
  /** Its methods that fill their argument from the request, and return an error. */
  binds?: RegExp;
  /** Set where a path parameter cannot hold a slash. */
  keepsSlashesEncoded?: boolean;
  /** Which parameter is the response, and the origin of its type. */
  response?: { position: number; type: string };
}

/** A decorator that makes a parameter an input, or a function that returns one. */
export interface InputGiver {
  origin: RegExp;
  kind: InputKind;
}
