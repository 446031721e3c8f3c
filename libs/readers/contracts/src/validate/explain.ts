import type { ErrorObject, ValidateFunction } from 'ajv';
import { asRecord, asStrings, listSome, nearest, uniqueBy } from '#core';
import { pathOf } from '../source/part';

export interface Fault {
  /** Where in the value. */
  path: string[];
  /** A phrase such as `must be a string`. */
  phrase: string;
  keyword: string;
}

/** Compiles one alternative of a `oneOf` or an `anyOf`. */
export type Compile = (schema: unknown) => ValidateFunction | undefined;

const FOLLOW_FROM_OTHERS = new Set(['if', 'propertyNames']);

/**
 * Ajv reports why every alternative of a `oneOf` failed. This keeps the faults of the one that
 * the author most likely meant, and one fault for each place.
 */
export function faultsOf(validate: ValidateFunction, value: unknown, compile: Compile): Fault[] {
  const faults = errorsOf(validate, value, compile, 0).map(toFault);
  // A property counts as unevaluated whenever the schema that knows it failed for another reason.
  const causes = faults.filter(({ keyword }) => keyword !== 'unevaluatedProperties');
  const kept = faults.filter(
    (fault) =>
      causes.includes(fault) ||
      !causes.some(({ path }) => startsWith(path, fault.path.slice(0, -1))),
  );
  return uniqueBy(kept, ({ path }) => path.join('/'));
}

function errorsOf(
  validate: ValidateFunction,
  value: unknown,
  compile: Compile,
  depth: number,
): ErrorObject[] {
  if (validate(value)) return [];
  const all = (validate.errors ?? []).filter(({ keyword }) => !FOLLOW_FROM_OTHERS.has(keyword));
  const kept: ErrorObject[] = [];
  const settled: string[] = [];
  // The error of a choice comes after those of its alternatives.
  for (const error of all.toReversed()) {
    if (settled.some((path) => `${error.instancePath}/`.startsWith(path))) continue;
    if (error.keyword === 'oneOf' || error.keyword === 'anyOf') {
      settled.push(`${error.instancePath}/`);
      // A choice that fits twice says little beside a plainer fault in the same place.
      const vague = kept.some((each) => each.instancePath === error.instancePath) ? [] : [error];
      kept.push(...(likeliest(error, compile, depth) ?? vague).toReversed());
    } else kept.push(error);
  }
  return kept.reverse();
}

function likeliest(
  choice: ErrorObject,
  compile: Compile,
  depth: number,
): ErrorObject[] | undefined {
  if (depth > 30 || !Array.isArray(choice.schema) || choice.params.passingSchemas) return undefined;
  const tries = choice.schema.flatMap((branch) => {
    const validate = compile(branch);
    return validate ? [errorsOf(validate, choice.data, compile, depth + 1)] : [];
  });
  const [best, second] = tries.sort((a, b) => distance(a) - distance(b));
  if (!best?.length) return undefined;
  const allowed = tries.flatMap((errors) =>
    errors.filter(
      (each) => isMarker(each) && each.instancePath === best.find(isMarker)?.instancePath,
    ),
  );
  // When no alternative has the value that tells them apart, the fault is in that value.
  const errors =
    second && allowed[0] && allowed.length >= tries.length
      ? [{ ...allowed[0], keyword: 'enum', params: { allowedValues: allowed.flatMap(valuesOf) } }]
      : best;
  return errors.map((each) => ({ ...each, instancePath: choice.instancePath + each.instancePath }));
}

function isMarker({ keyword, instancePath }: ErrorObject): boolean {
  return (keyword === 'enum' || keyword === 'const') && pathOf(instancePath).length <= 1;
}

function valuesOf({ params }: ErrorObject): unknown[] {
  return (params.allowedValues as unknown[] | undefined) ?? [params.allowedValue];
}

function distance(errors: ErrorObject[]): number {
  const weights = errors.map((error) => {
    if (error.instancePath !== '') return isMarker(error) ? 20 : 0.01;
    if (error.keyword === 'type') return 1000;
    return error.params.missingProperty === '$ref' ? 500 : 1;
  });
  return weights.reduce((sum, weight) => sum + weight, 0);
}

function toFault(error: ErrorObject): Fault {
  const { keyword, params } = error;
  const path = pathOf(error.instancePath);
  const [unknown] = asStrings(params.additionalProperty ?? params.unevaluatedProperty);
  if (unknown === undefined) return { keyword, path, phrase: phraseOf(error) };
  const meant = nearest(unknown, Object.keys(asRecord(asRecord(error.parentSchema).properties)));
  const hint = meant && meant !== unknown ? ` (did you mean "${meant}"?)` : '';
  return { keyword, path: [...path, unknown], phrase: `is not allowed here${hint}` };
}

function phraseOf(error: ErrorObject): string {
  const { keyword, params, schema, message = 'is not valid' } = error;
  if (keyword === 'required') return `lacks "${String(params.missingProperty)}"`;
  if (keyword === 'type') return `must be of type ${String(params.type).replaceAll(',', ' or ')}`;
  if (keyword === 'false schema') return 'is not allowed here';
  if (keyword === 'enum' || keyword === 'const') {
    const values = [...new Set(valuesOf(error).map((value) => JSON.stringify(value)))];
    return `must be ${values.length > 1 ? 'one of ' : ''}${listSome(values, 8)}`;
  }
  const excluded = keyword === 'not' ? asStrings(asRecord(schema).required) : [];
  if (excluded.length === 0) return message;
  return `must not have ${excluded.length > 1 ? 'both ' : ''}"${excluded.join('" and "')}"`;
}

function startsWith(path: string[], prefix: string[]): boolean {
  return prefix.every((step, index) => path[index] === step);
}
