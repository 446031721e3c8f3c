import { groupBy, memoise, once, parentOf } from '#core';
import type { CodeFile, Node } from '#languages';
import { localBinding, namesOf } from '../names/scopes';

const typeKey = (file: CodeFile, name: string): string => `${parentOf(file.path)}#${name}`;

/** What a class, a named type or an object declares itself, by name. */
export class Members {
  /** Methods that stand outside their type. */
  private readonly detached = once(() =>
    groupBy(
      this.files.flatMap((file) =>
        file.semantics.packages ? file.all('function').filter((node) => node.is('method')) : [],
      ),
      ({ file, type }) => typeKey(file, type),
    ),
  );

  readonly of = memoise((owner: Node): ReadonlyMap<string, readonly Node[]> => {
    const written = owner.children.filter(
      ({ kind }) => kind === 'field' || kind === 'function' || kind === 'property',
    );
    const injected = constructorOf(owner)?.children.filter((node) => node.is('field')) ?? [];
    const detached =
      owner.kind === 'class' ? this.detached().get(typeKey(owner.file, owner.name)) : undefined;
    return groupBy([...written, ...injected, ...(detached ?? [])], (node) =>
      node.kind === 'parameter' ? (namesOf(node)[0]?.name ?? '') : node.name,
    );
  });

  constructor(private readonly files: readonly CodeFile[]) {}
}

export function constructorOf(owner: Node): Node | undefined {
  return owner.children.find(({ kind, name }) => kind === 'function' && name === 'constructor');
}

/** The value that a field or property starts with. A tag is none. */
export function initialValueOf({ kind, last, file }: Node): Node | undefined {
  const isTag = kind === 'field' && file.semantics.packages;
  return kind === 'parameter' || isTag || last?.kind === 'decorator' ? undefined : last;
}

/** The assignments `this.name = …` in a class's own methods, by name. */
export const assignedFields = memoise((owner: Node) =>
  groupBy(
    owner.all('assign').filter(({ first }) => {
      const self =
        first?.kind === 'member' && first.first?.name === 'this' ? first.first : undefined;
      return self && localBinding(self)?.declaration.parent === owner;
    }),
    ({ first }) => first?.name ?? '',
  ),
);

/** The types that a class or a type takes members from. */
export function basesOf(node: Node): Node[] {
  const { declared } = node;
  const embedded = node.children.flatMap((child) =>
    child.is('embedded') ? (child.declared ?? []) : [],
  );
  if (declared?.name === 'class') return declared.children.filter((type) => type.is('embedded'));
  return declared && node.kind !== 'type' && embedded.length === 0 ? [declared] : embedded;
}
