export * from './contracts/contract-needs';
export * from './overlay';
export type { Scaffold, ScaffoldRequest, ScaffoldWorkspace } from './request';
export * from './scaffold';
export { likelyUpstream } from './sources';
