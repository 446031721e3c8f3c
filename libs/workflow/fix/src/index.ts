export { applyFixes, compatibleFixes } from './apply-fixes';
export * from './diff';
export * from './draft';
export * from './fix-all';
export * from './review-findings';
export * from './spec-reports';
export { spliceBytes } from './splice';
