/** What the languages' own functions and types do to a value. Patterns match an origin or a type's name. */
export const BUILT_IN = {
  loads: /^(require|import)$/,
  forwardsArgument: /^(util#promisify|Object\.(freeze|seal)|Promise\.resolve|append)$/,
  /** By the name of the method. */
  forwardsReceiver: /^bind$/,
  /** Its type argument says what it gives. */
  allocates: /^(new|make)$/,
  /** By its path as it is written. */
  neverReturns: /^(panic|os\.Exit|process\.exit|log\.(Fatal|Panic)\w*)\(\)$/,
  /** A value of such a type has the members of its first argument. */
  wrapperTypes: /^(Promise|Awaited|Readonly|Partial|Required|NonNullable|Pick|Omit|InstanceType)$/,
  listTypes: /^(Array|ReadonlyArray|Record)$/,
  resultTypes: /^ReturnType$/,
  /** Passed to nearly every function, and not followed. By origin. */
  ambientTypes: /^context#Context$/,
  /** No text fits in these. */
  scalarTypes:
    /^(number|boolean|bigint|Date|bool|u?int(8|16|32|64)?|float(32|64)|time\.(Time|Duration)|uuid\.UUID)$/,
};
