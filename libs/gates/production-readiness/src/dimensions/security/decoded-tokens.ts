import type { Code } from '#analysis';
import type { Node } from '#languages';
import { VERIFIES_JWT } from '#models';
import { guardsIn, isGuard, reachedFrom, type Route } from '#system/routes';

export function verifiesToken(code: Code, body: Node): boolean {
  return body
    .all('call')
    .some(
      (call) =>
        /^(verify(Async)?|jwtVerify|Parse(WithClaims)?)$/.test(call.name) ||
        VERIFIES_JWT.test(code.callee(call)),
    );
}

/** Whether some route reaches a call that decodes its caller's token, with nothing on the way that may verify it. */
export function trustsCaller(code: Code, routes: readonly Route[], decode: Node): boolean {
  const guards = guardsIn(code);
  const readers = [decode.scope, ...code.callersOf(decode.scope).map(({ scope }) => scope)];
  if (!readers.some((fn) => fn.kind === 'function' && guards.readsCaller(fn))) return false;
  return routes.some(({ handler, middleware }) => {
    const behind = (node: Node): readonly Node[] =>
      node.kind === 'call' ? code.calleesOf(node) : code.functionsOf(node);
    const reached = reachedFrom(
      code,
      [...middleware.flatMap(behind), ...(handler ? [handler] : [])],
      2,
    );
    const isForeign = (node: Node): boolean =>
      behind(node).length === 0 && (guards.of(node) === 'unknown' || isGuard(guards.of(node)));
    return (
      reached.some((fn) => fn.contains(decode)) &&
      !reached.some((fn) => verifiesToken(code, fn)) &&
      !middleware.some(isForeign)
    );
  });
}
