export * from './sides-of';
