import type { Span } from '../build-tree';
import type { Node } from '../node';
import { ExpressionReader } from './expressions';
import type { Ast } from './syntax';

export type ModuleStatement = Ast.ModuleDeclaration | Ast.TSImportEqualsDeclaration;

/** Reads statements. Labels are looked through, and what is only declared has no node. */
export abstract class StatementReader extends ExpressionReader {
  protected abstract moduleStatement(syntax: ModuleStatement): Node;

  protected block(syntax: Span & { body: readonly Ast.Statement[] }): Node {
    return this.node('block', syntax, '', this.statements(syntax.body));
  }

  protected statements(list: readonly Ast.Statement[], nodes: Node[] = []): Node[] {
    for (const each of list) {
      if (each.type === 'EmptyStatement' || isOnlyDeclared(each)) continue;
      if (each.type === 'VariableDeclaration') this.variables(each, nodes);
      else nodes.push(this.statement(each));
    }
    return nodes;
  }

  private statement(syntax: Ast.Statement): Node {
    switch (syntax.type) {
      case 'ExpressionStatement':
        return this.expression(syntax.expression);
      case 'BlockStatement':
        return this.block(syntax);
      case 'IfStatement': {
        const children = [this.expression(syntax.test), this.statement(syntax.consequent)];
        if (syntax.alternate) children.push(this.statement(syntax.alternate));
        return this.node('if', syntax, '', children);
      }
      case 'ReturnStatement':
        return this.node('return', syntax, '', this.present(syntax.argument));
      case 'ThrowStatement':
        return this.node('throw', syntax, '', this.present(syntax.argument));
      case 'BreakStatement':
        return this.node('break', syntax, syntax.label?.name);
      case 'ContinueStatement':
        return this.node('continue', syntax, syntax.label?.name);
      case 'ForStatement':
        return this.countingLoop(syntax);
      case 'ForOfStatement':
      case 'ForInStatement':
        return this.collectionLoop(syntax);
      case 'WhileStatement':
      case 'DoWhileStatement': {
        const children = [this.expression(syntax.test), this.statement(syntax.body)];
        return this.node('loop', syntax, syntax.type === 'WhileStatement' ? '' : 'do', children);
      }
      case 'SwitchStatement': {
        const subject = this.expression(syntax.discriminant);
        return this.node('switch', syntax, '', [
          subject,
          ...syntax.cases.map((each) => this.case(each)),
        ]);
      }
      case 'TryStatement':
        return this.try(syntax);
      case 'LabeledStatement':
        return this.statement(syntax.body);
      case 'WithStatement':
        return this.node('other', syntax, 'with', [
          this.expression(syntax.object),
          this.statement(syntax.body),
        ]);
      case 'VariableDeclaration': {
        const all = this.variables(syntax, []);
        return all.length === 1 && all[0] ? all[0] : this.node('other', syntax, 'sequence', all);
      }
      case 'FunctionDeclaration':
      case 'FunctionExpression':
      case 'TSDeclareFunction':
      case 'TSEmptyBodyFunctionExpression':
        return this.function(syntax);
      case 'ClassDeclaration':
      case 'ClassExpression':
        return this.class(syntax);
      case 'TSEnumDeclaration':
        return this.enum(syntax);
      case 'TSInterfaceDeclaration':
      case 'TSTypeAliasDeclaration':
        return this.alias(syntax);
      case 'TSModuleDeclaration':
        return syntax.body ? this.block(syntax.body) : this.node('other', syntax, 'empty');
      case 'DebuggerStatement':
        return this.node('other', syntax, 'debugger');
      case 'EmptyStatement':
        return this.node('other', syntax, 'empty');
      default:
        return this.moduleStatement(syntax);
    }
  }

  private present(syntax: Ast.Expression | null): Node[] {
    return syntax ? [this.expression(syntax)] : [];
  }

  private variables({ kind, declarations }: Ast.VariableDeclaration, nodes: Node[]): Node[] {
    const name = kind === 'var' || kind === 'let' ? 'var' : 'const';
    for (const each of declarations)
      nodes.push(
        this.annotated(this.assignment(each, name, each.id, each.init), each.id.typeAnnotation),
      );
    return nodes;
  }

  private countingLoop(syntax: Ast.ForStatement): Node {
    const { init, test, update, body } = syntax;
    const head =
      init?.type === 'VariableDeclaration' ? this.variables(init, []) : this.present(init);
    return this.node('loop', syntax, '', [
      ...head,
      ...this.present(test),
      ...this.present(update),
      this.statement(body),
    ]);
  }

  private collectionLoop(syntax: Ast.ForOfStatement | Ast.ForInStatement): Node {
    const { left, right, body } = syntax;
    const declares = left.type === 'VariableDeclaration';
    const bound = declares ? left.declarations[0]?.id : left;
    const variable = bound ? this.target(bound) : this.hole(left);
    return this.node('loop', syntax, '', [variable, this.expression(right), this.statement(body)])
      .mark(syntax.type === 'ForOfStatement' ? 'items' : 'keys')
      .mark('async', 'await' in syntax && syntax.await)
      .mark('declares', declares);
  }

  private case(syntax: Ast.SwitchCase): Node {
    const { test, consequent } = syntax;
    const children = this.statements(consequent, this.present(test));
    const node = this.node('block', syntax, test ? 'case' : 'default', children);
    node.split = test ? 1 : 0;
    return node;
  }

  private try(syntax: Ast.TryStatement): Node {
    const { block, handler, finalizer } = syntax;
    const children = [this.block(block)];
    if (handler) {
      const { param, body } = handler;
      const parts = param ? [this.target(param), this.block(body)] : [this.block(body)];
      const node = this.node('catch', handler, '', parts).mark('declares', param !== null);
      children.push(this.annotated(node, param?.typeAnnotation));
    }
    if (finalizer) children.push(this.block(finalizer));
    return this.node('try', syntax, '', children);
  }
}

function isOnlyDeclared(syntax: Ast.Statement): boolean {
  if (syntax.type === 'TSInterfaceDeclaration' || syntax.type === 'TSTypeAliasDeclaration')
    return false;
  return syntax.type === 'TSDeclareFunction' || ('declare' in syntax && syntax.declare === true);
}
