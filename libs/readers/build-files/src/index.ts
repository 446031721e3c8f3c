export * from './follow-commands';
export * from './go-imports';
export * from './go-module';
export * from './json';
export * from './makefile';
export * from './package-json';
export * from './shell';
