import { unwrapped, type Node } from '#languages';
import { importNamed, type Binding } from './scopes';
import type { Symbols } from './symbols';

const MOST_HOPS = 40;
const LONGEST = 300;

/**
 * Says where an expression comes from, whatever it is called locally: `net/http#Get`,
 * `express#().use`, `database/sql#DB.Query`. A module ends at `#`. Anything else keeps its own name.
 */
export class Origins {
  private readonly known = new Map<Node, string>();
  private depth = 0;

  constructor(private readonly symbols: Symbols) {}

  of(node: Node): string {
    const known = this.known.get(node);
    if (known !== undefined) return known;
    // Rules match patterns against it, which a long text would slow.
    const name = node.name.slice(0, LONGEST);
    if (this.depth > MOST_HOPS) return name;
    // A value that is defined by itself ends here.
    this.known.set(node, name);
    this.depth++;
    const origin = this.trace(unwrapped(node));
    this.depth--;
    const bounded = origin.length > LONGEST ? name : origin;
    this.known.set(node, bounded);
    return bounded;
  }

  /** The origin of a type as it is written at `place`. */
  ofType(place: Node, written: string): string {
    const name = /^[*&]*([\w$]+(\.[\w$]+)?)/.exec(written)?.[1] ?? '';
    const [head = '', tail] = name.split('.');
    const imported = importNamed(place.file, head);
    if (!imported) return name;
    return join(`${imported.module}#${imported.member}`, tail ?? (imported.member ? '' : head));
  }

  /** The declared type of a variable or field, and the node at which it is written. */
  declaredType(node: Node): Node | undefined {
    const declared = node.kind === 'member' ? this.fieldOf(node) : undefined;
    const binding = declared ? undefined : this.symbols.bindingOf(node);
    if (binding?.keys.length) return undefined;
    const value = binding?.value && unwrapped(binding.value);
    return [declared, binding?.declaration, value?.kind === 'object' ? value : undefined].find(
      (each) => each?.type && each.kind !== 'function',
    );
  }

  private trace(node: Node): string {
    const { kind, first, name } = node;
    if (kind === 'object' && node.type) return this.ofType(node, node.type);
    if (kind === 'name') return this.ofName(node);
    if (!first) return '';
    if (kind === 'call') {
      const [source] = node.args;
      if (/^(require|import)$/.test(first.path) && source?.kind === 'string')
        return `${source.name.replace(/^node:/, '')}#`;
      // In Go, brackets before a call give its type arguments.
      return `${this.of(node.file.isGo && first.kind === 'index' ? (first.first ?? first) : first)}()`;
    }
    if (kind === 'index') return `${this.of(first)}[]`;
    if (kind !== 'member') return '';
    const field = this.fieldOf(node);
    const ofField = field && this.ofField(field);
    return ofField?.includes('#') ? ofField : join(this.of(first), name);
  }

  private ofName(node: Node): string {
    const binding = this.symbols.bindingOf(node);
    const imported = importNamed(node.file, node.name);
    const traced = binding && this.ofBinding(binding, node.name);
    if (binding?.declaration.file === node.file || traced?.includes('#'))
      return traced ?? node.name;
    return imported ? `${imported.module}#${imported.member}` : node.name;
  }

  private ofBinding({ declaration, value, keys, writes }: Binding, name: string): string {
    const source = value ?? writes[0]?.values[0];
    const traced = source && source !== declaration ? keys.reduce(join, this.of(source)) : '';
    if (traced.includes('#') || /^(process|globalThis)\b/.test(traced)) return traced;
    const typed = declaration.type && declaration.kind !== 'function' && keys.length === 0;
    const ofType = typed ? this.ofType(declaration, declaration.type) : '';
    return ofType.includes('#') ? ofType : name;
  }

  private ofField(field: Node): string {
    const value = field.kind === 'field' && !field.file.isGo ? field.last : undefined;
    const traced = value && value.kind !== 'decorator' ? this.of(value) : '';
    return traced.includes('#') ? traced : this.ofType(field, field.type);
  }

  /** The field or constructor parameter that `this.x`, or `s.x` on a Go struct, names. */
  private fieldOf({ first, name, file }: Node): Node | undefined {
    if (!first) return undefined;
    if (!file.isGo) {
      const members = first.name === 'this' ? (first.closest('class')?.children ?? []) : [];
      const injected = members
        .find((member) => member.name === 'constructor')
        ?.childrenOf('parameter');
      return (
        members.find((member) => member.kind === 'field' && member.name === name) ??
        injected?.find((parameter) => parameter.childrenOf('name')[0]?.name === name)
      );
    }
    const typed =
      first.kind === 'name' || first.kind === 'member' ? this.declaredType(first) : undefined;
    const struct = typed && this.symbols.lookUp(typed, typed.type.replace(/^\*/, ''))?.declaration;
    return struct?.children.find((field) => field.kind === 'field' && field.name === name);
  }
}

function join(origin: string, name: string): string {
  if (name === '' || (name === 'default' && origin.endsWith('#'))) return origin;
  return origin.endsWith('#') || name === '[]' ? origin + name : `${origin}.${name}`;
}
