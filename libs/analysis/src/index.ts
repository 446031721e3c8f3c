export * from './code';
export * from './control/conditions';
export * from './names/keys';
export { mentionsOf, type Binding } from './names/scopes';
export { argumentFor, resultsOf, returnsOf } from './values/functions';
