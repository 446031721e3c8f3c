export * from './folder';
export * from './nx-workspace';
export * from './run-gate';
export * from './tools';
export * from './processes';
export * from './hooked-repository';
export * from './random';
export * from './fix-in-memory';
