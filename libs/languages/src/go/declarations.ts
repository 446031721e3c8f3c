import { adopt, declare } from '../build-tree';
import { withoutMajorVersion, type Node } from '../node';
import type { Token } from './scanner';
import { StatementReader } from './statements';
import { embeddedName } from './types';

/** After `type T [P`, these show that P is a type parameter, and not the length of an array. */
const AFTER_TYPE_PARAMETER = new Set<Token>(
  'name , ~ [ interface func map chan struct <-'.split(' '),
);

/** Reads a whole file. */
export class FileReader extends StatementReader {
  read(): void {
    const nodes: Node[] = [];
    this.next();
    if (this.at('package')) this.recovering(nodes, () => nodes.push(this.packageClause()));
    else nodes.push(this.make('error', this.start, this.start));
    while (!this.at('end')) this.recovering(nodes, this.topLevel);
    adopt(this.file.root, nodes);
  }

  protected declaration(nodes: Node[]): void {
    const { token } = this;
    this.next();
    if (!this.accept('(')) nodes.push(this.specification(token));
    else {
      while (!this.at(')')) {
        nodes.push(this.specification(token));
        this.endOfItem();
      }
      this.next();
    }
  }

  private packageClause(): Node {
    const { start } = this;
    this.next();
    this.file.packageName = this.identifier();
    const node = this.finish('other', start, 'package');
    this.expect(';');
    return node;
  }

  private readonly topLevel = (nodes: Node[]): void => {
    if (this.at('func')) nodes.push(this.function());
    else if (this.at('import') || this.at('var') || this.at('const') || this.at('type'))
      this.declaration(nodes);
    else this.fail();
    if (!this.atTopLevel()) this.expect(';');
  };

  private specification(keyword: Token): Node {
    if (keyword === 'import') return this.import();
    return keyword === 'type' ? this.typeDeclaration() : this.variables(keyword);
  }

  private import(): Node {
    const { start } = this;
    const alias = this.at('name') ? this.identifier() : this.accept('.') ? '.' : '';
    const path = this.string();
    const node = this.finish('import', start, '', [path]);
    const locals =
      alias === '' ? likelyNames(path.name) : [alias === '_' || alias === '.' ? '' : alias];
    for (const local of locals)
      this.file.addImport(node, path.name, local, '', { isNamespace: true });
    return node;
  }

  private variables(keyword: Token): Node {
    const { start } = this;
    const names = [this.name()];
    while (this.accept(',')) names.push(this.name());
    const type = this.atType() ? this.type() : undefined;
    const values = this.accept('=') ? this.expressions() : [];
    if (keyword === 'var' && !type && values.length === 0) this.fail();
    const node = this.assignment(start, keyword, names, values);
    return this.typed(node, type);
  }

  private typeDeclaration(): Node {
    const { start } = this;
    const name = this.identifier();
    if (this.atTypeParameters()) this.skipTypeParameters();
    this.accept('=');
    if (this.accept('struct')) return this.finish('class', start, name, this.fields());
    const type = this.type();
    return declare(this.finish('class', start, name), type);
  }

  private atTypeParameters(): boolean {
    if (!this.at('[')) return false;
    const here = this.position();
    this.next();
    const isNamed = this.accept('name');
    let found = isNamed && AFTER_TYPE_PARAMETER.has(this.token);
    // `[P *C]` is a length, unless a comma follows or C can only be a type.
    for (
      let open = isNamed && (this.at('*') || this.at('(')) ? 1 : 0;
      open > 0 && !found;
      this.next()
    ) {
      if (this.at('[') || this.at('(')) open++;
      else if (this.at(']') || this.at(')') || this.at('end')) open--;
      found = open === 1 && this.token !== 'name' && AFTER_TYPE_PARAMETER.has(this.token);
      if (open === 2 && this.at('[') && this.peek() === ']') found = true;
    }
    this.rewind(here);
    return found;
  }

  private function(): Node {
    const { start } = this;
    this.next();
    const receivers = this.at('(') ? this.parameters().map((each) => each.mark('receiver')) : [];
    const name = this.identifier();
    if (this.at('[')) this.skipTypeParameters();
    const { parameters, result } = this.signature();
    const children = receivers.concat(parameters);
    if (this.at('{')) children.push(this.block());
    const node = declare(this.finish('function', start, name, children), result);
    const owner = receivers[0]?.declared;
    if (owner) node.type = embeddedName(owner);
    return node.mark('method', owner !== undefined);
  }
}

/** By convention a package is named after its folder, less any "go" around that name. */
function likelyNames(path: string): string[] {
  const last = path.slice(path.lastIndexOf('/') + 1);
  if (/^(?!v\d+$)\w+$/.test(last)) return [last];
  const folder = withoutMajorVersion(path).replace(/^.*\//, '');
  const name = folder.replace(/^go-|[-.]go$|-golang$/g, '').replaceAll('-', '');
  // The package in `acme-routing` may also be called routing.
  const lastWord = folder.replace(/-go(lang)?$/, '').replace(/^.*-/, '');
  return lastWord !== name && /^\w+$/.test(lastWord) ? [name, lastWord] : [name];
}
