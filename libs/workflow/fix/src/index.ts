export * from './diff';
export * from './draft';
export * from './fix-all';
export * from './review-findings';
export { spliceBytes } from './splice';
