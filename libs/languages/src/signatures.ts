import type { Node } from './node';

/** The function that a declaration is, or holds. */
export function functionOf(declared: Node): Node | undefined {
  const value = declared.kind === 'assign' && declared.type === '' ? declared.values[0] : declared;
  return value?.kind === 'function' ? value : undefined;
}

/** The types of a function's parameters and results. Their names are no concern of a caller. */
export function signatureOf(declared: Node): string | undefined {
  const node = functionOf(declared);
  if (!node) return undefined;
  const parameters = parametersOf(node);
  const types = parameters.map(
    ({ type, rest, optional }) =>
      `${rest && !type.startsWith('...') ? '...' : ''}${type || 'any'}${optional && !rest ? '?' : ''}`,
  );
  return `(${types.join(', ')}) ${resultsOf(node)}`.replace(/\s+/g, ' ').trim();
}

export function resultsOf({ declared }: Node): string {
  if (declared?.name !== '()') return declared?.text ?? '';
  return `(${declared.children.map(({ text }) => text).join(', ')})`;
}

/** One for each argument that a caller passes. */
export function parametersOf(node: Node): { type: string; rest: boolean; optional: boolean }[] {
  return node.childrenOf('parameter').flatMap((parameter) => {
    const { type, declared } = parameter;
    const names = parameter.children.filter(({ kind }) => kind !== 'decorator');
    const isThis = names[0]?.name === 'this' && !node.file.semantics.soundTypes;
    if (parameter.is('receiver') || parameter.is('result') || isThis) return [];
    const rest = parameter.is('rest');
    const takesVoid = [declared, ...(declared?.name === '|' ? declared.children : [])].some(
      (each) => each?.name === 'void',
    );
    const optional = rest || takesVoid || parameter.is('optional');
    // An optional parameter's second child is its default value.
    const length = parameter.is('optional') ? 1 : Math.max(1, names.length);
    return Array.from({ length }, () => ({ type, rest, optional }));
  });
}
