import type { Node } from '#languages';
import type { ReadinessFacts } from '../readiness-facts';
import { VALIDATORS } from './packages';
import { answers } from './responses';

export function inputValidation({
  wide,
  allRoutes,
}: Pick<ReadinessFacts, 'allRoutes' | 'wide'>): Node[] {
  const checksSettings = (node: Node): boolean =>
    /(^|[/._-])(config\w*|env|settings)([/._-]|$)/i.test(node.file.path) ||
    (node.file.text.includes('process.env') &&
      !node.file.root.mentions(/^(body|query|params|req|request)$/));
  const statuses = answers(
    wide,
    /^4(00|22)$/,
    /^(Status(BadRequest|UnprocessableEntity)|BAD_REQUEST|BadRequestException)$/,
  );
  const refusals = [
    ...statuses,
    ...wide.named('call', /^[bB]adRequest$/),
    ...wide.named('member', /^(Code)?InvalidArgument$/),
  ];
  // Refusing a body that does not parse is not yet checking what it says.
  const byHand = refusals.filter((node) => {
    const test = node
      .within('if')
      ?.children.findLast(({ kind, end }) => kind !== 'block' && end <= node.start);
    return (
      test !== undefined &&
      /==\s*(""|'')|\b(len|typeof|isInteger|isNaN|isArray|test)\b|\.length\b|[<>]|![\w.]*\b(body|query)\b/.test(
        test.text,
      )
    );
  });
  const handlers = allRoutes.flatMap(({ handler }) => handler ?? []);
  const delegated = handlers.flatMap((handler) =>
    handler
      .all('call')
      .filter(({ name }) =>
        /^validate(?!.*(token|jwt|password|session|credential|user$|login|key))/i.test(name),
      ),
  );
  // Generated messages check themselves, when an interceptor or a handler asks them to.
  const intercepted = wide
    .named('call', /^Validate(All)?$/)
    .filter(
      ({ args, scope }) =>
        args.length === 0 &&
        scope
          .childrenOf('parameter')
          .some(({ type }) => /\.(Unary(Handler|ServerInfo)|AnyRequest)$/.test(type)),
    );
  return [
    ...intercepted,
    ...wide.uses(VALIDATORS).filter((node) => !checksSettings(node)),
    ...delegated,
    ...byHand,
  ];
}
