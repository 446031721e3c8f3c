export type * from './document';
export * from './fields';
export * from './identifiers';
export * from './prose';
export * from './read-markdown';
export * from './scan-urls';
export * from './spans';
export * from './task-progress';
export * from './tasks';
