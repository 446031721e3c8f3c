export * from './built-in';
export * from './declarations';
export * from './file-roles';
export * from './module-resolver';
export * from './navigate';
export * from './node';
export * from './read-code';
export * from './signatures';
