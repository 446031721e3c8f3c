import type { Location } from '#core';
import type { Node } from '#languages';
import { HEADER_SETTINGS, HOST_CONFIGS } from '#models';
import type { CapabilityFacts } from '../readiness-facts';
import { headersSet } from './responses';

const NAMES = 'strict-transport-security|content-security-policy|x-frame-options';
const HEADER = new RegExp(`^(${NAMES})$`, 'i');
const IN_CONFIG = new RegExp(`\\b(${NAMES})\\b`, 'i');
const COMMENT = /^\s*(\/\/|\/?\*|#)/;

export function securityHeaders({ wide, texts }: CapabilityFacts): (Node | Location)[] {
  // As in `{ key: name, value }`, `[name, value]` and `headers[name] = value`.
  const listed = wide.named('string', HEADER).filter(({ parent }) => {
    if (parent?.kind === 'property') return parent.parent?.get(/^value$/i) !== undefined;
    if (parent?.kind === 'array')
      return parent.children.length === 2 && !HEADER.test(parent.last?.name ?? '');
    return (
      parent?.kind === 'index' && parent.parent?.kind === 'assign' && parent.parent.first === parent
    );
  });
  const configured = texts
    .filter(({ path, role }) => role !== 'test' && HOST_CONFIGS.test(path))
    .flatMap(({ path, text }) => {
      const at = text
        .split('\n')
        .findIndex(
          (line) => !COMMENT.test(line) && (IN_CONFIG.test(line) || HEADER_SETTINGS.test(line)),
        );
      return at < 0 ? [] : [{ file: path, line: at + 1, column: 1 }];
    });
  return [...headersSet(wide, HEADER).map(({ node }) => node), ...listed, ...configured];
}
