import type { Code } from '#analysis';
import type { Node } from '#languages';
import { pathText } from './path-text';

/** The call of the project's own, such as `wrapper.Route("/x", callback)`, whose prefix a router's path should hold and does not. */
export function lostPrefixOf(code: Code, router: Node | undefined, path: string): Node | undefined {
  let root = router;
  while (root?.kind === 'call') root = root.receiver;
  const declaration = root && code.bindingOf(root)?.declaration;
  const callback = declaration?.kind === 'parameter' ? declaration.scope : undefined;
  const call = callback?.parent;
  if (call?.kind !== 'call' || code.calleesOf(call).length === 0) return undefined;
  const isLost = call.args
    .map((arg) => (arg === callback ? '' : pathText(code, arg)))
    .some((prefix) => prefix.startsWith('/') && !path.includes(prefix.replace(/\/$/, '')));
  return isLost ? call : lostPrefixOf(code, call.receiver, path);
}
