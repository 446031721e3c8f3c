import vm from 'node:vm';
import addFormats from 'ajv-formats';
import Ajv2020 from 'ajv/dist/2020';
import type { ValidateFunction } from 'ajv';
import { errorCode, listSome, memoise, once } from '#core';
import type { Contract, Direction, Problem } from '../contract';
import { payloadOf } from '../operations';
import type { Part } from '../source/part';
import { faultsOf, type Fault } from './explain';
import { AJV_OPTIONS } from './meta-schemas';
import { plainSchema } from './plain-schema';

export interface Mismatch {
  /** Where in the value the first fault is. */
  path: string[];
  /** Such as `"total" must be of type number`. */
  reason: string;
  /** Set where it does not prove the value wrong: only a `format` fails, or the check gave up. */
  advisory: boolean;
}

const PATIENCE_MS = 3000;

/** Most validators accept a pattern that is valid with or without the `u` flag. */
export function toRegExp(pattern: string): RegExp | undefined {
  for (const flags of ['u', '']) {
    try {
      return new RegExp(pattern, flags);
    } catch {
      continue;
    }
  }
  return undefined;
}

const validatorOf = memoise((contract: Contract) => {
  const regExp = Object.assign((pattern: string) => toRegExp(pattern) ?? /(?:)/, { code: '' });
  const code = { ...AJV_OPTIONS.code, regExp };
  // In binary, 19.99 is not quite a multiple of 0.01.
  const ajv = new Ajv2020({ ...AJV_OPTIONS, code, meta: false, multipleOfPrecision: 8 });
  addFormats(ajv);
  const addresses = new Map<string, string>();

  function compile(schema: Part, direction?: Direction): ValidateFunction {
    const pending: [Part, string][] = [];
    const refer = (target: Part): string => {
      const key = `${direction ?? ''} ${target.id}`;
      const address = addresses.get(key) ?? `urn:schema:${addresses.size}`;
      if (!addresses.has(key)) pending.push([target, address]);
      addresses.set(key, address);
      return address;
    };
    const address = refer(schema);
    for (const [part, at] of pending)
      ajv.addSchema(plainSchema(contract, part, direction, refer), at);
    return ajv.getSchema(address) as ValidateFunction;
  }
  return { ajv, compile, gaveUp: false };
});

const sandbox = once(() => vm.createContext());

/** Only a script's timeout can stop a pattern that backtracks without end. */
function withPatience(run: () => Fault[]): Fault[] {
  sandbox().run = run;
  return vm.runInContext('run()', sandbox(), { timeout: PATIENCE_MS }) as Fault[];
}

export function mismatchOf(
  contract: Contract,
  schema: Part,
  value: unknown,
  direction?: Direction,
): Mismatch | undefined {
  const validator = validatorOf(contract);
  if (validator.gaveUp) return undefined;
  let faults: Fault[];
  try {
    const validate = validator.compile(schema, direction);
    faults = withPatience(() =>
      faultsOf(validate, value, (branch) => validator.ajv.compile(branch as object)),
    );
  } catch (error) {
    validator.gaveUp = errorCode(error) === 'ERR_SCRIPT_EXECUTION_TIMEOUT';
    const reason = validator.gaveUp
      ? 'its schema takes too long to apply, so it and the later examples were not checked'
      : 'its schema cannot be applied, as when it includes itself, so it was not checked';
    return { path: [], reason, advisory: true };
  }
  const proven = faults.filter(({ keyword }) => keyword !== 'format');
  const shown = proven.length > 0 ? proven : faults;
  const reasons = shown.map(
    ({ path, phrase }) => `${path[0] ? `"${path.join('.')}"` : 'it'} ${phrase}`,
  );
  return shown[0] && { path: shown[0].path, reason: listSome(reasons), advisory: !proven[0] };
}

interface Example {
  schema: Part;
  example: Part;
  direction?: Direction;
}

export function exampleProblems(contract: Contract, schemas: readonly Part[]): Problem[] {
  const examples: Example[] = [
    ...schemas.flatMap((schema) =>
      [schema.at('example'), ...schema.at('examples').children()].map((example) => ({
        schema,
        example,
      })),
    ),
    ...(contract.format === 'openapi' ? contract.objects.flatMap(examplesBesideSchema) : []),
    ...contract.messages.flatMap(({ part }) =>
      part
        .at('examples')
        .children()
        .map((each) => ({ schema: payloadOf(part), example: each.at('payload') })),
    ),
  ];
  const problems = new Map<string, Problem>();
  for (const { schema, example, direction } of examples) {
    if (!schema.exists || !example.exists || problems.has(example.id)) continue;
    const mismatch = mismatchOf(contract, schema, example.value, direction);
    if (!mismatch) continue;
    problems.set(example.id, {
      ...example.at(...mismatch.path).location,
      kind: 'example',
      message: `The example does not fit: ${mismatch.reason}.`,
      advisory: mismatch.advisory,
    });
  }
  return [...problems.values()];
}

/** Those of a media type, a parameter or a header. */
function examplesBesideSchema(owner: Part): Example[] {
  const schema = owner.at('schema');
  if (!schema.exists) return [];
  const named = owner.at('examples').children();
  const all = [owner.at('example'), ...named.map((each) => each.resolved().at('value'))];
  const isResponse = owner.path.includes('responses');
  const isRequest = owner.path.some((key) => /^(requestBod(y|ies)|parameters)$/.test(`${key}`));
  const direction = isResponse ? 'response' : isRequest ? 'request' : undefined;
  // For XML, a form or a stream, a string is the serialised value, which no schema describes.
  const isSerialised = owner.path.at(-2) === 'content' && !/[/+]json\b/.test(owner.name);
  return all
    .filter(({ text }) => !isSerialised || text === undefined)
    .map((example) => ({ schema, example, direction }));
}
