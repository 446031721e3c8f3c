import * as v from 'valibot';
import { nonEmptyText, option, optionWithDefault } from '#core';

export const CATEGORIES = [
  'structure',
  'security',
  'operations',
  'quality',
  'infrastructure',
] as const;
export type Category = (typeof CATEGORIES)[number];

/** What a project should have. The config can say that something else provides one. */
export const CAPABILITIES = [
  'api-docs',
  'api-versioning',
  'authentication',
  'ci',
  'circuit-breaker',
  'graceful-shutdown',
  'health-endpoint',
  'idempotency',
  'input-validation',
  'metrics',
  'rate-limit',
  'security-headers',
  'structured-logger',
  'tracing',
] as const;
export type Capability = (typeof CAPABILITIES)[number];

export interface ReadinessOptions {
  profile: 'standard' | 'ring';
  minScore?: number;
  dimensions?: number | Category | (number | Category)[];
  modules?: string[];
  provided: Partial<Record<Capability, string>>;
}

const DIMENSION = `a dimension is a number from 1 to 44, or one of ${CATEGORIES.join(', ')}`;
const dimension = v.union(
  [
    v.pipe(v.number(), v.integer(DIMENSION), v.minValue(1, DIMENSION), v.maxValue(44, DIMENSION)),
    v.picklist(CATEGORIES),
  ],
  DIMENSION,
);

export const optionsSchema = v.strictObject({
  profile: optionWithDefault(
    '"ring" adds the Ring standards\' own rules, lists optional rules, and makes house rules and inferred critical findings block.',
    v.picklist(['standard', 'ring']),
    'standard',
  ),
  minScore: option(
    'The lowest score that passes, in percent.',
    v.pipe(v.number(), v.minValue(0), v.maxValue(100)),
  ),
  dimensions: option(
    'The dimensions to audit: numbers, or categories.',
    v.union([dimension, v.pipe(v.array(dimension), v.nonEmpty('it must not be empty'))], DIMENSION),
  ),
  modules: option(
    'The folders to audit: a path from the project, or the name of a folder.',
    v.pipe(v.array(nonEmptyText), v.nonEmpty('it must not be empty')),
  ),
  provided: optionWithDefault(
    'Capabilities that something else provides, such as a gateway, each with the reason.',
    v.strictObject(
      Object.fromEntries(CAPABILITIES.map((name) => [name, v.optional(nonEmptyText)])),
    ),
    {},
  ),
});
