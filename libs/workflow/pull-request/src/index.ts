export * from './address';
export * from './github';
export * from './items';
export type * from './pull-request';
export * from './replies';
export * from './store';
export * from './suggestions';
