// Inference imports this, so nothing here loads a parser before it has a file to read.
export * from './claims';
export * from './criteria';
export * from './documents';
export { statusFinder } from './match-results';
export * from './references';
export * from './rows';
