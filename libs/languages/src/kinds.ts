/** The shapes that Go and TypeScript share. A comment gives what `name` and `children` hold. */
export type Kind =
  | 'file'
  | 'name' // an identifier, or true, false, nil, null, undefined or this
  | 'member' // the property; [object]
  | 'call' // the last name of the callee; [callee, ...arguments]
  | 'index' // [object, key]
  | 'string' // its value
  | 'template' // its text, with HOLE for each substitution; the substitutions
  | 'number'
  | 'regex' // its source, with slashes and flags
  | 'binary' // the operator; [left, right]
  | 'unary' // the operator, await included; [operand]
  | 'choice' // [condition, then, else]
  | 'assertion' // Go's x.(T) and TypeScript's x!; [operand]
  | 'object' // properties, or the elements of a Go literal
  | 'property' // the key; [value]
  | 'array'
  | 'assign' // the operator, or const, var or range; [...targets, ...values]
  | 'pattern' // the names and properties that destructuring binds
  | 'function' // its name, if it has one; [...decorators, ...parameters, body]
  | 'parameter' // [...decorators, ...names]
  | 'class' // also an enum, and a Go type
  | 'alias' // a TypeScript interface or type alias
  | 'field' // [...decorators, value or Go tag]
  | 'decorator' // [call or name]
  | 'block' // "case" or "default" in a switch; [...labels, ...statements]
  | 'if' // [...preparations, condition, then, else]
  | 'loop' // [...head, body]
  | 'switch' // "select" or "type" for those of Go; [...preparations, subject, ...cases]
  | 'try'
  | 'catch'
  | 'return'
  | 'throw'
  | 'break'
  | 'continue'
  | 'go'
  | 'defer'
  | 'export' // "default" for the default export
  | 'import'
  | 'comment'
  | 'type' // see `Node.declared`
  | 'error'
  | 'other'; // what it is: "++", "--", "slice", "send", "sequence", "empty" …

export const MARKS = {
  /** `a?.b`, `a?.()`, `a?.[0]`, or a parameter, field or member that may be left out. */
  optional: 1 << 0,
  new: 1 << 1,
  /** A call that is a tagged template. */
  tagged: 1 << 2,
  /** A parameter or a part of a pattern that takes the rest, or a Go call that ends with `...`. */
  rest: 1 << 3,
  async: 1 << 4,
  static: 1 << 5,
  /** A function that belongs to a class, an object or a Go type. */
  method: 1 << 6,
  getter: 1 << 7,
  /** A function that has the `this` of the code around it. */
  arrow: 1 << 8,
  /** The parameters of Go that no caller passes. */
  receiver: 1 << 9,
  result: 1 << 10,
  /** A constructor's parameter that is also a field. */
  field: 1 << 11,
  /** A field or member with no name of its own, or the type that a class extends. */
  embedded: 1 << 12,
  /** A property whose key is an expression. */
  computed: 1 << 13,
  /** A pattern that takes by position. */
  positional: 1 << 14,
  /** A loop over a collection's items: `for … of`, or `range`. */
  items: 1 << 15,
  /** `for … in`. */
  keys: 1 << 16,
  /** A loop or catch whose first child declares its own variables. */
  declares: 1 << 17,
  enum: 1 << 18,
  /** An expression that `as` gives another type. */
  cast: 1 << 19,
} as const;

export type Mark = keyof typeof MARKS;
