export * from './guards';
export * from './path-text';
export * from './reached-code';
export * from './route';
export * from './routes-of';
