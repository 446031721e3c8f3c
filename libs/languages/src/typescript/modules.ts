import { adopt, type Span } from '../build-tree';
import { boundNames } from '../navigate';
import type { Export, Node } from '../node';
import { StatementReader, type ModuleStatement } from './statements';
import type { Ast } from './syntax';

/** Reads a whole file, with its imports and exports. */
export class ModuleReader extends StatementReader {
  private topLevel: ReadonlySet<Span> = new Set();

  read({ body }: Ast.Program, comments: readonly Span[]): void {
    const { file } = this;
    this.topLevel = new Set(body);
    adopt(file.root, this.statements(body));
    for (const each of comments) file.addComment(this.node('comment', each));
  }

  protected moduleStatement(syntax: ModuleStatement): Node {
    switch (syntax.type) {
      case 'ImportDeclaration':
        return this.import(syntax);
      case 'TSImportEqualsDeclaration':
        return this.importEquals(syntax);
      case 'ExportNamedDeclaration':
        return syntax.declaration
          ? this.exportDeclared(syntax, syntax.declaration)
          : this.exportList(syntax);
      case 'ExportAllDeclaration': {
        const node = this.exportFrom(syntax, syntax.source, syntax.exportKind === 'type');
        const from = { specifier: syntax.source.value, member: '*' };
        this.offer(syntax, { name: syntax.exported ? nameOf(syntax.exported) : '*', node, from });
        return node;
      }
      case 'ExportDefaultDeclaration':
        return this.exportDefault(syntax, syntax.declaration);
      case 'TSExportAssignment':
        return this.exportDefault(syntax, syntax.expression, true);
      default:
        return this.node('other', syntax, 'empty');
    }
  }

  private import(syntax: Ast.ImportDeclaration): Node {
    const { source, specifiers, importKind } = syntax;
    const node = this.node('import', syntax, importKind === 'type' ? 'type' : '');
    if (specifiers.length === 0)
      this.file.addImport(node, source.value, '', '', { isType: importKind === 'type' });
    for (const each of specifiers) {
      const named = each.type === 'ImportSpecifier' ? each : undefined;
      const member = named ? nameOf(named.imported) : 'default';
      const isType = importKind === 'type' || named?.importKind === 'type';
      this.file.addImport(node, source.value, each.local.name, member === 'default' ? '' : member, {
        isType,
        isNamespace: each.type === 'ImportNamespaceSpecifier',
      });
    }
    return node;
  }

  private importEquals(syntax: Ast.TSImportEqualsDeclaration): Node {
    const { moduleReference: source, id, importKind } = syntax;
    if (source.type !== 'TSExternalModuleReference') return this.node('other', syntax, 'empty');
    const node = this.node('import', syntax, importKind === 'type' ? 'type' : '');
    this.file.addImport(node, source.expression.value, id.name, '', {
      isType: importKind === 'type',
    });
    return node;
  }

  private exportDeclared(syntax: Span, declaration: Ast.Declaration): Node {
    const node = this.export(syntax, '', this.statements([declaration]));
    const names =
      declaration.type === 'VariableDeclaration'
        ? declaration.declarations.flatMap(({ id }) =>
            id.type === 'Identifier'
              ? id.name
              : boundNames(this.target(id)).map(({ name }) => name),
          )
        : declaration.id?.type === 'Identifier'
          ? [declaration.id.name]
          : [];
    for (const name of names) this.offer(syntax, { name, node, local: name });
    return node;
  }

  private exportList(syntax: Ast.ExportNamedDeclaration): Node {
    const { source, specifiers, exportKind } = syntax;
    const isType =
      exportKind === 'type' ||
      (specifiers.length > 0 && specifiers.every((each) => each.exportKind === 'type'));
    const node = source ? this.exportFrom(syntax, source, isType) : this.node('export', syntax);
    for (const each of specifiers) {
      const [name, local] = [nameOf(each.exported), nameOf(each.local)];
      this.offer(
        syntax,
        source
          ? { name, node, from: { specifier: source.value, member: local } }
          : { name, node, local },
      );
    }
    return node;
  }

  private exportFrom(syntax: Span, source: Ast.StringLiteral, isType: boolean): Node {
    const node = this.node('export', syntax, 'from', [this.expression(source)]);
    this.file.addImport(node, source.value, '', '', { isType });
    return node;
  }

  private exportDefault(
    syntax: Span,
    exported: Ast.ExportDefaultDeclarationKind,
    isWhole = false,
  ): Node {
    if (exported.type === 'TSDeclareFunction') return this.node('other', syntax, 'empty');
    const value =
      exported.type === 'TSInterfaceDeclaration' ? this.alias(exported) : this.expression(exported);
    const node = this.export(syntax, 'default', [value]);
    const isNamed =
      value.kind === 'name' || (exported.type.endsWith('Declaration') && value.name !== '');
    const offered = isNamed ? { local: value.name } : { value };
    this.offer(syntax, { name: 'default', node, ...offered, ...(isWhole && { isWhole }) });
    return node;
  }

  /** A class's decorators may stand before `export`. */
  private export({ start, end }: Span, name: string, children: readonly Node[]): Node {
    return this.make(
      'export',
      Math.min(start, children[0]?.first?.start ?? start),
      end,
      name,
      children,
    );
  }

  /** What a namespace exports, the file does not. */
  private offer(statement: Span, offered: Export): void {
    if (this.topLevel.has(statement)) this.file.exports.push(offered);
  }
}

function nameOf(syntax: Ast.ModuleExportName): string {
  return syntax.type === 'Identifier' ? syntax.name : syntax.value;
}
