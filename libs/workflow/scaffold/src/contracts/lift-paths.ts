import { STATUS_CODES } from 'node:http';
import { listSome, unique } from '#core';
import { labelOf, newOperationId, pathParameters, routeOf } from '#readers/contracts';
import type { StatedExample, StatedStatus } from '#readers/markdown';
import type { Schema } from './schema-of';
import type { StatedApi, StatedOperation } from './stated-api';

/** The schema for a JSON example: a stated model that it fits, or else its own types. */
export type SchemaFor = (example: StatedExample) => Schema;

export interface LiftedPaths {
  paths: Record<string, Schema>;
  responses: Record<string, Schema>;
}

export function liftPaths(
  apis: readonly StatedApi[],
  schemaFor: SchemaFor,
  notes: string[],
): LiftedPaths {
  const lifted: LiftedPaths = { paths: {}, responses: {} };
  const ids = new Set<string>();
  const unstated: string[] = [];

  function contentOf(example: StatedExample | undefined, remark = ''): Schema | undefined {
    if (example?.value !== undefined) {
      const isProblem =
        example.isError &&
        ['type', 'title', 'status'].every((key) => example.body.includes(`"${key}"`));
      return {
        [isProblem ? 'application/problem+json' : 'application/json']: {
          schema: schemaFor(example),
          example: example.value,
        },
      };
    }
    const body = example?.body.trim() ?? '';
    const isStream = /\bSSE\b|event-stream/.test(`${remark} ${example?.label ?? ''}`);
    // A sketch with "..." in it is JSON, though it cannot be parsed.
    if (!isStream && /^[[{]/.test(body)) return { 'application/json': { schema: {} } };
    if (!isStream && body === '') return undefined;
    return {
      [isStream ? 'text/event-stream' : 'text/plain']: {
        schema: { type: 'string' },
        example: body || undefined,
      },
    };
  }

  function errorResponse(status: string, rows: StatedStatus[], examples: StatedExample[]): Schema {
    const own = examples.find((each) => each.isError && each.status === status);
    const like = examples.find((each) => each.isError && each.value !== undefined);
    const shape = Object.entries(contentOf(like) ?? {}).map(([type, media]) => [
      type,
      { schema: (media as Schema).schema },
    ]);
    return {
      description: describe(status, rows),
      content: contentOf(own) ?? (like && Object.fromEntries(shape)),
    };
  }

  function operationOf(operation: StatedOperation, path: string, api: StatedApi): Schema {
    const { method, places, examples, statuses } = operation;
    const answers = examples.filter(({ role, isError }) => role === 'response' && !isError);
    const stated = unique(statuses.map(({ status }) => status));
    const successes = stated.filter((status) => status < '400');
    if (successes.length === 0) unstated.push(labelOf(operation));
    const responses: Schema = {};
    for (const status of successes.length > 0 ? successes : ['200']) {
      const example =
        answers.find((each) => each.status === status) ?? answers.find((each) => !each.status);
      const content =
        status === '204'
          ? undefined
          : contentOf(example, places.map(({ remark }) => remark).join(' '));
      responses[status] = { description: describe(status, statuses), content };
    }
    const errorExamples = [...examples, ...api.errorExamples];
    for (const status of unique([...api.errors, ...statuses].map((row) => row.status)).filter(
      (each) => each >= '400',
    )) {
      const response = errorResponse(status, [...statuses, ...api.errors], errorExamples);
      const name = (STATUS_CODES[status] ?? `Error${status}`).replace(/\W/g, '');
      const isShared =
        JSON.stringify((lifted.responses[name] ??= response)) === JSON.stringify(response);
      responses[status] = isShared ? { $ref: `#/components/responses/${name}` } : response;
    }

    const query = new Map(places.flatMap((place) => [...new URLSearchParams(place.query)]));
    const parameters = [
      ...pathParameters(path),
      ...Array.from(query, ([name, value]) => ({
        name,
        in: 'query',
        schema: { type: 'string' },
        example: /^[^{<]/.test(value) ? value : undefined,
      })),
    ];
    const request = examples.find(({ role, body }) => role === 'request' && body.trim() !== '');
    const content = /^(?:GET|HEAD)$/.test(method) ? undefined : contentOf(request);
    return {
      operationId: newOperationId(method, path, ids),
      summary: places.find(({ summary }) => summary)?.summary,
      parameters: parameters.length > 0 ? parameters : undefined,
      requestBody: content && { content },
      responses,
    };
  }

  for (const api of apis) {
    for (const operation of api.operations) {
      // OpenAPI forbids two paths that differ only in the names of their parameters.
      const path =
        Object.keys(lifted.paths).find((each) => routeOf(each) === routeOf(operation.path)) ??
        operation.path;
      (lifted.paths[path] ??= {})[operation.method.toLowerCase()] ??= operationOf(
        operation,
        path,
        api,
      );
    }
    const assumed = api.operations.filter(({ places }) => places.every((each) => each.assumed));
    if (assumed.length > 0)
      notes.push(`"CRUD" was taken to mean ${listSome(assumed.map(labelOf), 5)}.`);
    if (api.operations.length > 1 && api.errors.length > 0) {
      notes.push('The error table names no endpoint, so every operation has all of its errors.');
    }
    for (const status of api.operations.length === 0
      ? unique(api.errors.map((row) => row.status))
      : []) {
      lifted.responses[(STATUS_CODES[status] ?? `Error${status}`).replace(/\W/g, '')] ??=
        errorResponse(status, api.errors, api.errorExamples);
    }
  }
  if (unstated.length > 0)
    notes.push(`No success status is stated for ${listSome(unstated)}, so 200 was used.`);
  return lifted;
}

function describe(status: string, rows: readonly StatedStatus[]): string {
  const meanings = rows
    .filter((row) => row.status === status)
    .map(({ code, meaning }) => [code, meaning].filter(Boolean).join(': '));
  return unique(meanings.filter(Boolean)).join('; ') || (STATUS_CODES[status] ?? status);
}
