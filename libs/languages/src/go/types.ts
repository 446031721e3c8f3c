import { declare } from '../build-tree';
import { NO_NODES, type Node } from '../node';
import type { Token } from './scanner';
import { TokenReader } from './tokens';

const STARTS_TYPE = new Set<Token>('name * [ ( <- chan map func struct interface'.split(' '));

export interface Signature {
  /** With the results, if they are in parentheses. */
  parameters: Node[];
  result: Node | undefined;
}

/** Reads types, into the form that `Node.declared` describes, and the lists of parameters and fields in them. */
export abstract class TypeReader extends TokenReader {
  protected abstract expression(): Node;

  protected atType(): boolean {
    return STARTS_TYPE.has(this.token);
  }

  protected type(): Node {
    this.descend();
    return this.ascend(this.at('name') ? this.namedType() : this.typeLiteral());
  }

  protected signature(): Signature {
    const parameters = this.parameters();
    if (!this.at('(')) return { parameters, result: this.atType() ? this.type() : undefined };
    const { start } = this;
    const types: Node[] = [];
    for (const result of this.parameters()) {
      parameters.push(result.mark('result'));
      for (let count = result.children.length || 1; result.declared && count > 0; count--)
        types.push(result.declared);
    }
    if (types.length < 2) return { parameters, result: types[0] };
    // Each type keeps its parameter as its parent.
    const result = this.finish('type', start, '()');
    result.children = types;
    return { parameters, result };
  }

  /** Either all have names, or none has. So in `(a, b)` both are types, and in `(a, b int)` names. */
  protected parameters(): Node[] {
    this.expect('(');
    const parameters: Node[] = [];
    let pending: Node[] = [];
    while (!this.at(')')) {
      const { start } = this;
      if (!this.atNamedItem()) pending.push(this.parameter(start, NO_NODES));
      else {
        const names = [...pending.map((each) => this.asName(each)), this.name()];
        parameters.push(this.parameter(names[0]?.start ?? start, names));
        pending = [];
      }
      if (!this.continues(')')) break;
    }
    this.expect(')');
    if (parameters.length > 0 && pending.length > 0) this.fail();
    return parameters.length > 0 ? parameters : pending;
  }

  /** Nothing is kept of type parameters. */
  protected skipTypeParameters(): void {
    this.expect('[');
    do {
      this.identifier();
      if (!this.at(',')) this.constraint();
    } while (this.continues(']'));
    this.expect(']');
  }

  protected fields(): Node[] {
    this.expect('{');
    const fields: Node[] = [];
    while (!this.at('}')) {
      this.field(fields);
      this.endOfItem();
    }
    this.next();
    return fields;
  }

  /** The type that an expression names, as in a literal or in `new(T)`. */
  protected asType(node: Node): Node | undefined {
    const { kind, name, start, end, first, path } = node;
    if (kind === 'type') return node;
    if (kind === 'name' || (kind === 'member' && first?.kind === 'name'))
      return this.make('type', start, end, path);
    const isPointer = kind === 'unary' && name === '*';
    const inner = first && (isPointer || kind === 'index') ? this.asType(first) : undefined;
    if (!inner) return undefined;
    if (isPointer) return this.make('type', start, end, '*', [inner]);
    return this.make(
      'type',
      start,
      end,
      inner.name,
      node.args.flatMap((each) => this.asType(each) ?? []),
    );
  }

  private namedType(): Node {
    const { start } = this;
    let name = this.identifier();
    if (this.accept('.')) name = `${name}.${this.identifier()}`;
    if (!this.accept('[')) return this.finish('type', start, name);
    const typeArguments = [this.type()];
    while (this.continues(']')) typeArguments.push(this.type());
    this.expect(']');
    return this.finish('type', start, name, typeArguments);
  }

  private typeLiteral(): Node {
    const { start, token } = this;
    if (!this.atType()) this.fail();
    this.next();
    switch (token) {
      case '*':
        return this.finish('type', start, '*', [this.type()]);
      case '[':
        this.brackets++;
        if (!this.accept('...') && !this.at(']')) this.expression();
        this.brackets--;
        this.expect(']');
        return this.finish('type', start, '[]', [this.type()]);
      case 'map': {
        this.expect('[');
        const key = this.type();
        this.expect(']');
        return this.finish('type', start, 'map', [key, this.type()]);
      }
      case 'chan':
      case '<-':
        if (token === '<-') this.expect('chan');
        else this.accept('<-');
        return this.finish('type', start, 'chan', [this.type()]);
      case 'func':
        return this.functionType(start, this.signature());
      case 'struct':
        return this.finish('type', start, '{}', this.fields());
      case 'interface':
        return this.finish('type', start, '{}', this.methods());
      default: {
        const inner = this.type();
        this.expect(')');
        return inner;
      }
    }
  }

  protected functionType(start: number, { result }: Signature): Node {
    const type = this.finish('type', start, 'func');
    // The parameters are not kept, so none can be a result's parent.
    for (const each of result?.name === '()' ? result.children : []) each.parent = result;
    if (result) result.parent = type;
    return declare(type, result);
  }

  /** Whether a name and then a type come next. `a []T` and `a [2]T` do, and `a[T]` is one type. */
  private atNamedItem(): boolean {
    if (!this.at('name')) return false;
    const here = this.position();
    this.next();
    if (this.at('[')) {
      let open = 0;
      do {
        if (this.at('[')) open++;
        else if (this.at(']')) open--;
        this.next();
      } while (open > 0 && !this.at('end'));
    }
    const isNamed = this.atType() || this.at('...');
    this.rewind(here);
    return isNamed;
  }

  private parameter(start: number, names: readonly Node[]): Node {
    const from = this.start;
    const isRest = this.accept('...');
    const type = isRest ? this.finish('type', from, '[]', [this.type()]) : this.type();
    const node = this.finish('parameter', start, '', names).mark('rest', isRest);
    return this.typed(node, type, { start: from, end: node.end });
  }

  private asName({ start, end, type, declared }: Node): Node {
    if (declared?.name !== type || type.includes('.')) this.fail();
    return this.make('name', start, end, type);
  }

  private field(fields: Node[]): void {
    const names: Node[] = [];
    if (this.at('name') && (this.atNamedItem() || this.peek() === ',')) {
      do names.push(this.name());
      while (this.accept(','));
    } else if (!this.at('name') && !this.at('*')) this.fail();
    const { start } = this;
    const type = this.type();
    const written = { start, end: this.previousEnd };
    const tag = this.at('string') ? this.string() : undefined;
    if (names.length === 0)
      fields.push(
        this.typed(this.finish('field', start, embeddedName(type), tag && [tag]), type).mark(
          'embedded',
        ),
      );
    names.forEach((name, at) => {
      // The fields of a struct that is written in place are listed like any others.
      const struct = type.name === '*' ? type.first : type;
      const inner =
        at === 0 && struct?.name === '{}'
          ? struct.children.filter((each) => !each.is('method'))
          : [];
      const own = tag && at > 0 ? this.make('string', tag.start, tag.end, tag.name) : tag;
      fields.push(
        this.typed(
          this.finish('field', name.start, name.name, own ? [...inner, own] : inner),
          type,
          written,
        ),
      );
    });
  }

  private methods(): Node[] {
    this.expect('{');
    const members: Node[] = [];
    while (!this.at('}')) {
      const { start } = this;
      if (this.at('name') && this.peek() === '(') {
        const name = this.identifier();
        const type = this.functionType(this.start, this.signature());
        members.push(declare(this.finish('field', start, name).mark('method'), type));
      } else {
        const type = this.constraint();
        members.push(
          this.typed(this.finish('field', start, embeddedName(type)).mark('embedded'), type),
        );
      }
      this.endOfItem();
    }
    this.next();
    return members;
  }

  private constraint(): Node {
    const { start } = this;
    const terms: Node[] = [];
    do {
      this.accept('~');
      terms.push(this.type());
    } while (this.accept('|'));
    return terms.length === 1 && terms[0] ? terms[0] : this.finish('type', start, '|', terms);
  }
}

/** The name of a type without its package, its arguments or a pointer. */
export function embeddedName(type: Node): string {
  const { name } = type.name === '*' ? (type.first ?? type) : type;
  return name.slice(name.indexOf('.') + 1);
}
