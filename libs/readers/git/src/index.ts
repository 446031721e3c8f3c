export * from './changes';
export * from './git';
export * from './snapshots';
