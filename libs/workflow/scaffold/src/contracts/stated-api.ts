import { findOperation, routeOf } from '#readers/contracts';
import {
  interfaceOf,
  type StatedEndpoint,
  type StatedExample,
  type StatedStatus,
} from '#readers/markdown';
import { contains, sectionsOf, type SpecDocument } from '#readers/specs';

/** One endpoint, with all that a requirement says about it. */
export interface StatedOperation {
  method: string;
  path: string;
  webhook: false;
  /** Each place that names it. The first defines it. */
  places: StatedEndpoint[];
  examples: StatedExample[];
  statuses: StatedStatus[];
}

export interface StatedApi {
  operations: StatedOperation[];
  /** The errors, and the examples of them, that name no endpoint. */
  errors: StatedStatus[];
  errorExamples: StatedExample[];
}

export function statedApiOf(document: SpecDocument): StatedApi {
  const api: StatedApi = { operations: [], errors: [], errorExamples: [] };
  const interfaces = sectionsOf(document, 'interface');
  for (const part of document.parts) {
    if (!part.markdown) continue;
    const { endpoints, examples, statuses } = interfaceOf(part.markdown);
    const isInInterface = ({ start }: StatedEndpoint): boolean =>
      interfaces.some((section) => contains(section, { part, start }));
    // Definitions go first, so that a call to /orders/7 is known as one to /orders/{id}.
    for (const place of endpoints.toSorted(
      (a, b) => Number(a.kind !== 'definition') - Number(b.kind !== 'definition'),
    )) {
      const { method, path, kind } = place;
      const known =
        kind === 'definition'
          ? api.operations.find(
              (each) => each.method === method && routeOf(each.path) === routeOf(path),
            )
          : findOperation({ operations: api.operations, basePaths: [] }, method, path);
      if (known) known.places.push(place);
      else if (kind === 'definition' || isInInterface(place)) {
        api.operations.push({
          method,
          path,
          webhook: false,
          places: [place],
          examples: [],
          statuses: [],
        });
      }
    }
    const ownerOf = ({ endpoint }: { endpoint?: StatedEndpoint }): StatedOperation | undefined =>
      api.operations.find(({ places }) => endpoint && places.includes(endpoint));
    for (const example of examples) {
      (ownerOf(example)?.examples ?? (example.isError ? api.errorExamples : [])).push(example);
    }
    for (const row of statuses)
      (ownerOf(row)?.statuses ?? (row.status >= '400' ? api.errors : [])).push(row);
  }
  return api;
}
