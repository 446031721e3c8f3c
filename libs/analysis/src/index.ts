export * from './code';
export type { Binding } from './scopes';
