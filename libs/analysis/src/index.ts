export * from './code';
export * from './control/conditions';
export { methodKey, placeOf } from './flow/places';
export type * from './flow/question';
export * from './flow/tracer';
export * from './names/keys';
export { mentionsOf, type Binding } from './names/scopes';
export {
  argumentFor,
  parameterAt,
  parametersIn,
  positionOf,
  resultsOf,
  returnsOf,
} from './values/functions';
export * from './values/operands';
