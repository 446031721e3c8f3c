export * from './path-text';
export * from './route';
