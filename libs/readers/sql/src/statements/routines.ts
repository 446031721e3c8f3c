import type { Node, ObjectWithArgs, TypeName } from 'libpg-query';
import { memoise } from '#core';
import { STEADY_FUNCTIONS, VOLATILE_FUNCTIONS } from '../schema/built-in-functions';
import { displayName, type Routine } from '../schema/objects';
import { keyOf } from '../schema/schema';
import { readPlpgsql, type InnerSql } from '../text/plpgsql';
import { tryToParse, type Statement } from '../text/script';
import { allOf, as, findAll, isOn, optionOf, wordsOf } from '../text/tree';
import type { Handlers, Session } from './session';

function signatureOf(session: Session, types: readonly (TypeName | undefined)[]): string {
  return types
    .map((written) => session.type(written))
    .map(({ name, array }) => name + (array ? '[]' : ''))
    .join();
}

export function routinesNamed(
  session: Session,
  { objname, objargs, args_unspecified: any }: ObjectWithArgs = {},
): Record<'all' | 'matching', readonly Routine[]> {
  const all = session.find(session.schema.routines, wordsOf(objname)) ?? [];
  const signature = signatureOf(session, allOf(objargs, 'TypeName'));
  return {
    all,
    matching: all.filter((routine) => any === true || routine.signature === signature),
  };
}

/** The SQL that a DO block or a routine runs. */
export const bodyOf = memoise((statement: Statement): InnerSql[] => {
  const routine = as(statement.node, 'CreateFunctionStmt');
  const options = routine?.options ?? as(statement.node, 'DoStmt')?.args;
  const written = optionOf(options, 'as') ?? '';
  const language = optionOf(options, 'language')?.toLowerCase() ?? (routine ? 'sql' : 'plpgsql');
  if (language === 'plpgsql') return readPlpgsql(statement.text, written);
  if (routine?.sql_body) {
    const inner = as(as(routine.sql_body, 'List')?.items?.[0], 'List')?.items ?? [routine.sql_body];
    return [{ written, guarded: false, statements: inner.map((node) => ({ ...statement, node })) }];
  }
  const parsed = language === 'sql' ? tryToParse(written) : undefined;
  return [{ written, guarded: false, ...(Array.isArray(parsed) && { statements: parsed }) }];
});

/** The planner replaces a call of a simple SQL function with its expression. */
function inlinedExpression({ definition }: Routine): Node | undefined {
  const { options, parameters } = as(definition.node, 'CreateFunctionStmt') ?? {};
  const opaque =
    isOn(options, 'security') ||
    (isOn(options, 'strict') && parameters !== undefined) ||
    optionOf(options, 'set') !== undefined;
  if (opaque || (optionOf(options, 'language') ?? 'sql').toLowerCase() !== 'sql') return undefined;
  const [only, ...others] = bodyOf(definition)[0]?.statements ?? [];
  const select = as(only?.node, 'SelectStmt');
  if (others.length > 0 || select?.fromClause || select?.whereClause) return undefined;
  const value =
    as(only?.node, 'ReturnStmt')?.returnval ?? allOf(select?.targetList, 'ResTarget')[0]?.val;
  return findAll(value, 'SubLink').length === 0 ? value : undefined;
}

/** A function in the expression that must be called anew for each row. */
export function volatileCallIn(
  session: Session,
  expression: Node | undefined,
  inside: readonly Routine[] = [],
): { name: string; assumed?: string } | undefined {
  for (const { funcname } of findAll(expression, 'FuncCall')) {
    const parts = wordsOf(funcname);
    const name = parts.at(-1) ?? '';
    const own = session.find(session.schema.routines, parts) ?? [];
    const isVolatile = (routine: Routine): boolean => {
      if (!routine.volatile) return false;
      const inlined = inside.includes(routine) ? undefined : inlinedExpression(routine);
      return !inlined || volatileCallIn(session, inlined, [...inside, routine]) !== undefined;
    };
    if (own.length > 0 ? own.some(isVolatile) : VOLATILE_FUNCTIONS.has(name)) return { name };
    if (own.length === 0 && !STEADY_FUNCTIONS.has(name)) {
      return { name, assumed: `no earlier migration says whether ${name}() is volatile` };
    }
  }
  return undefined;
}

export const ROUTINE_HANDLERS: Handlers = {
  CreateFunctionStmt({ funcname, parameters, options, replace }, session) {
    const { schema } = session;
    session.expectGuard(replace, 'CREATE OR REPLACE FUNCTION');
    const inputs = allOf(parameters, 'FunctionParameter').filter(
      ({ mode }) => mode !== 'FUNC_PARAM_OUT' && mode !== 'FUNC_PARAM_TABLE',
    );
    const named = session.newName(wordsOf(funcname));
    const signature = signatureOf(
      session,
      inputs.map(({ argType }) => argType),
    );
    const overloads = schema.routines.get(keyOf(named)) ?? [];
    const old = overloads.find((each) => each.signature === signature);
    const volatile = (optionOf(options, 'volatility') ?? 'volatile') === 'volatile';
    const routine = { ...named, ...old, signature, volatile, definition: session.statement };
    schema.put(schema.routines, keyOf(named), [
      ...overloads.filter((each) => each !== old),
      routine,
    ]);
    session.transaction.noteCreated(displayName(named));
  },
  AlterFunctionStmt({ func, actions }, session) {
    const volatility = optionOf(actions, 'volatility');
    for (const routine of volatility ? routinesNamed(session, func).matching : []) {
      session.schema.change(routine, { volatile: volatility === 'volatile' });
    }
  },
};
