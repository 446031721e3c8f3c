export * from './built-in';
export * from './declarations';
export * from './file-roles';
export type { Kind, Mark } from './kinds';
export * from './module-resolver';
export * from './navigate';
export * from './node';
export * from './read-code';
export * from './signatures';
