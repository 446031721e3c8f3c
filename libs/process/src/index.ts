export * from './environment';
export * from './interrupt';
export * from './run-process';
