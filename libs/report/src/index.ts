export * from './formats';
export * from './progress';
export { coloursFor, inert, wantsColour } from './style';
export * from './terminal/finding';
export * from './terminal/rule';
export * from './terminal/terminal';
export * from './table';
export { placeOf } from './tally';
export * from './terminal/commit';
