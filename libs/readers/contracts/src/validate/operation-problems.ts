import type { Contract, Operation, Problem } from '../contract';
import { labelOf, routeOf } from '../routes';
import type { Part } from '../source/part';

export function invalid({ location }: Part, message: string): Problem {
  return { ...location, kind: 'invalid', message };
}

/** For what the specification's own valid samples get wrong, which tools therefore tolerate. */
function doubtful(part: Part, message: string): Problem {
  return { ...invalid(part, message), advisory: true };
}

/** What the OpenAPI specification requires, and its schema cannot express. */
export function* operationProblems({ operations, root }: Contract): Generator<Problem> {
  const ids = new Map<string, Operation>();
  const routes = new Map<string, Operation>();
  const requirements = new Map<unknown, Part>();
  for (const operation of operations) {
    const { operationId, part, path, security } = operation;
    const namesake = operationId === undefined ? undefined : ids.get(operationId);
    if (namesake && namesake.part.value !== part.value) {
      const message = `${labelOf(namesake)} has the operationId "${namesake.operationId ?? ''}" too.`;
      yield invalid(part.at('operationId'), message);
    } else if (operationId !== undefined) ids.set(operationId, operation);

    const route = `${operation.method} ${routeOf(path)}${path.endsWith('/') ? '/' : ''}`;
    const twin = routes.get(route);
    if (twin) yield invalid(part, `No request can tell ${labelOf(operation)} from ${twin.path}.`);
    routes.set(route, operation);

    if (!operation.webhook) yield* pathParameterProblems(operation);
    requirements.set(security.value, security);
  }

  const schemes = root.at('components').resolved().at('securitySchemes').resolved();
  for (const requirement of [...requirements.values()].flatMap((each) => each.children())) {
    for (const scheme of requirement.children().filter(({ name }) => !schemes.at(name).exists)) {
      yield doubtful(scheme, `"${scheme.name}" is not among components.securitySchemes.`);
    }
  }
}

function* pathParameterProblems(operation: Operation): Generator<Problem> {
  const { parameters, part, path } = operation;
  if (parameters.some(({ reference }) => reference !== undefined)) return;
  const inPath = Array.from(path.matchAll(/\{([^{}]+)\}/g), ([, name = '']) => name);
  const declared = parameters
    .filter((each) => each.at('in').value === 'path')
    .map((each) => each.at('name'));
  const missing = inPath.filter((name) => !declared.some(({ value }) => value === name));
  const spare = declared.find(({ text = '' }) => !inPath.includes(text));
  if (spare) yield doubtful(spare, `${path} has no parameter {${spare.text ?? ''}}.`);
  else if (missing.length > 0) {
    yield doubtful(part, `${labelOf(operation)} does not declare {${missing.join('}, {')}}.`);
  }
}
