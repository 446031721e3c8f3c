import { declare, TreeBuilder, type Span } from '../build-tree';
import type { Kind } from '../kinds';
import { NO_NODES, type Node } from '../node';
import { afterTrivia, type Ast } from './syntax';

type Annotation = Ast.TSTypeAnnotation | null | undefined;
type Arguments = Ast.TSTypeParameterInstantiation | null | undefined;
type TypeName = Ast.TSTypeName | Ast.Expression;

/** Reads types, into the form that `Node.declared` describes. */
export abstract class TypeReader extends TreeBuilder {
  protected abstract expression(syntax: Ast.Expression): Node;

  protected node(kind: Kind, { start, end }: Span, name = '', children = NO_NODES): Node {
    return this.make(kind, start, end, name, children);
  }

  protected annotated(node: Node, annotation: Annotation): Node {
    if (!annotation) return node;
    const { typeAnnotation: syntax, end } = annotation;
    // The type's own range leaves out any parentheses around it.
    const start = afterTrivia(this.text, annotation.start + 1);
    return this.typed(node, this.type(syntax), { start, end });
  }

  protected type(syntax: Ast.TSType): Node {
    switch (syntax.type) {
      case 'TSTypeReference':
        return this.named(syntax, syntax.typeName, syntax.typeArguments);
      case 'TSArrayType':
        return this.node('type', syntax, '[]', [this.type(syntax.elementType)]);
      case 'TSUnionType':
        return this.node('type', syntax, '|', this.types(syntax.types));
      case 'TSIntersectionType':
        return this.node('type', syntax, '&', this.types(syntax.types));
      case 'TSLiteralType':
        return this.node('type', syntax, 'literal', [this.expression(syntax.literal)]);
      case 'TSTypeLiteral':
        return this.node('type', syntax, '{}', this.members(syntax.members));
      case 'TSFunctionType':
        return this.signature(syntax, syntax.returnType);
      case 'TSTypeQuery':
        return syntax.exprName.type === 'TSImportType'
          ? this.node('type', syntax, '?')
          : this.node('type', syntax, 'typeof', [this.valueNamed(syntax.exprName)]);
      case 'TSTypeOperator':
        return syntax.operator === 'readonly'
          ? this.type(syntax.typeAnnotation)
          : this.node('type', syntax, '?');
      case 'TSTypePredicate':
        return this.node('type', syntax, syntax.asserts ? 'void' : 'boolean');
      default: {
        const isWord = syntax.type.endsWith('Keyword') || syntax.type === 'TSThisType';
        return this.node('type', syntax, isWord ? this.text.slice(syntax.start, syntax.end) : '?');
      }
    }
  }

  protected named(span: Span, name: TypeName, typeArguments: Arguments): Node {
    return this.node('type', span, dotted(name) ?? '?', this.types(typeArguments?.params ?? []));
  }

  protected signature(span: Span, result: Annotation): Node {
    return declare(
      this.node('type', span, 'func'),
      result ? this.type(result.typeAnnotation) : undefined,
    );
  }

  protected alias(syntax: Ast.TSTypeAliasDeclaration | Ast.TSInterfaceDeclaration): Node {
    const alias = this.node('alias', syntax, syntax.id.name);
    if (syntax.type === 'TSTypeAliasDeclaration')
      return declare(alias, this.type(syntax.typeAnnotation));
    const inherited = syntax.extends.map((each) => {
      const type = this.named(each, each.expression, each.typeArguments);
      return this.typed(this.node('field', each, type.name).mark('embedded'), type);
    });
    const members = [...inherited, ...this.members(syntax.body.body)];
    return declare(alias, this.node('type', syntax.body, '{}', members));
  }

  /** The name of a property or member. It has none if it is computed. */
  protected keyOf({ key, computed }: { key: Ast.PropertyKey; computed: boolean }): string {
    if (computed) return '';
    if (key.type === 'Identifier') return key.name;
    const quotes = key.type === 'Literal' && typeof key.value === 'string' ? 1 : 0;
    return this.text.slice(key.start + quotes, key.end - quotes);
  }

  private types(list: readonly Ast.TSType[]): Node[] {
    return list.map((each) => this.type(each));
  }

  private members(list: readonly Ast.TSSignature[]): Node[] {
    const members: Node[] = [];
    for (const each of list) {
      if (each.type === 'TSIndexSignature')
        members.push(
          this.annotated(this.node('field', each).mark('computed'), each.typeAnnotation),
        );
      if (each.type !== 'TSPropertySignature' && each.type !== 'TSMethodSignature') continue;
      const field = this.node('field', each, this.keyOf(each));
      members.push(field.mark('optional', each.optional).mark('computed', each.computed));
      if (each.type === 'TSPropertySignature') this.annotated(field, each.typeAnnotation);
      else if (each.kind === 'get') this.annotated(field, each.returnType);
      else declare(field.mark('method'), this.signature(each, each.returnType));
    }
    return members;
  }

  private valueNamed(name: Ast.TSTypeName): Node {
    return name.type === 'TSQualifiedName'
      ? this.node('member', name, name.right.name, [this.valueNamed(name.left)])
      : this.expression(name);
  }
}

function dotted(name: TypeName | Ast.PrivateIdentifier): string | undefined {
  if (name.type === 'Identifier') return name.name;
  const [left, right] =
    name.type === 'TSQualifiedName'
      ? [dotted(name.left), name.right.name]
      : name.type === 'MemberExpression' && !name.computed
        ? [dotted(name.object), name.property.name]
        : [];
  return left && right && `${left}.${right}`;
}
