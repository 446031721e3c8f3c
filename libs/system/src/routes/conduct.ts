import type { Code } from '#analysis';
import type { Node } from '#languages';
import {
  AUTHENTICATES,
  AUTHORIZES,
  CALLER_KEY,
  CREDENTIAL_KEY,
  LETS_ALL_IN,
  READS_CONTEXT,
} from '#models';

/** What one function does about its caller, without the functions that it calls. */
export interface Conduct {
  /** It has a library check a credential. */
  verifies: boolean;
  /** It reads a credential, a session, or the caller that other middleware found. */
  readsCaller: boolean;
  /** It answers 401. */
  challenges: boolean;
  /** It answers 403. */
  forbids: boolean;
  /** It turns requests away for another reason, such as their rate, their size or a forged form. */
  objects: boolean;
  /** It looks at a role, a permission or an owner. */
  weighsRights: boolean;
  throws: boolean;
  /** It may end the request in some way. */
  mayStop: boolean;
  /** It hands its input to code that cannot be read. */
  delegates: boolean;
}

const RIGHTS =
  /^(is|has|can|require|check)?_?(\w*roles?|\w*permissions?|scopes?|admin|owner_?(id)?|abilit(y|ies)|polic(y|ies))$/i;

export function conductOf(code: Code, body: Node): Conduct {
  const calls = body.all('call');
  const callees = calls.map((call) => code.callee(call));
  const members = body.all('member');
  const words = [...members, ...body.all('name'), ...body.all('number'), ...body.all('string')];
  // A status that is compared is another server's answer.
  const answers = (status: RegExp): boolean =>
    words.some(
      ({ name, parent }) =>
        status.test(name) && parent?.kind !== 'binary' && parent?.kind !== 'block',
    );
  return {
    verifies: callees.some((callee) => AUTHENTICATES.test(callee)),
    readsCaller:
      callees.some((callee) => READS_CONTEXT.test(callee)) ||
      members.some((member) => isCallerOrCredential(code, member)) ||
      calls.some((call) => readsKey(code, call.args[0])) ||
      body.all('index').some(({ last }) => readsKey(code, last)) ||
      body
        .all('pattern')
        .some(({ children }) =>
          children.some(({ name }) => CALLER_KEY.test(name) || name === 'authorization'),
        ),
    challenges: answers(
      /^401$|^(Status|Err|Code)?Un(authori[sz]ed|authenticated)(Exception|Error)?$/i,
    ),
    forbids: answers(/^403$|^(Status|Err|Code)?(Forbidden|Permission_?Denied)(Exception|Error)?$/i),
    objects:
      answers(/^4(13|15|29)$|^503$|^(Status|Err)?(Too_?Many_?Requests|RateLimitExceeded)/i) ||
      words.some(({ name }) => /^(x-|_)?[cx]srf|^(x-)?rate-?limit-/i.test(name)),
    weighsRights:
      callees.some((callee) => AUTHORIZES.test(callee)) ||
      members.some(({ name }) => RIGHTS.test(name)),
    throws: body.all('throw').length > 0,
    mayStop: mayStop(body),
    delegates: calls.some(
      (call) => call.args.some((arg) => isParameter(code, arg)) && isUnreadable(code, call),
    ),
  };
}

function readsKey(code: Code, key: Node | undefined): boolean {
  if (!key || key.parent?.name.match(/^([sS]et|Add|append|Del)/)) return false;
  const text = code.stringOf(key) ?? (key.kind === 'member' ? key.name.replace(/^Header/, '') : '');
  return (
    CREDENTIAL_KEY.test(text) || (CALLER_KEY.test(text) && /^get$/i.test(key.parent?.name ?? ''))
  );
}

function isCallerOrCredential(code: Code, { name, first }: Node): boolean {
  if (!first) return false;
  if (CREDENTIAL_KEY.test(name)) return /^(headers|query|cookies)$/.test(first.name);
  if (!CALLER_KEY.test(name)) return false;
  const owner =
    /^(state|locals|context|ctx|request|req)$/.test(first.name) && first.first
      ? first.first
      : first;
  return (
    isParameter(code, owner) || owner.name === 'this' || code.valueOf(owner).name === 'getRequest'
  );
}

function isParameter(code: Code, node: Node): boolean {
  return node.kind === 'name' && code.bindingOf(node)?.declaration.kind === 'parameter';
}

function mayStop(body: Node): boolean {
  const decides = (node: Node): boolean =>
    node.within('if') !== undefined || node.within('catch') !== undefined;
  const passesOn = (node: Node): boolean =>
    node
      .all('call')
      .some(
        ({ name, args }) =>
          /^(next|Next|ServeHTTP)$/.test(name) && (name !== 'next' || args.length !== 1),
      );
  return (
    body.all('throw').length > 0 ||
    body.calls(/^(Abort\w*|[rR]edirect|throw)$/) ||
    body.all('return').some((node) => decides(node) && !passesOn(node.parent ?? node)) ||
    // A guard may give its verdict as its result.
    body.name === 'canActivate'
  );
}

function isUnreadable(code: Code, call: Node): boolean {
  const { first } = call;
  if (!first || isParameter(code, first) || code.calleesOf(call).length > 0) return false;
  const origin = code.callee(call);
  if (!origin.includes('#'))
    return (
      first.kind === 'name' &&
      !code.bindingOf(first) &&
      /^[a-z]+[A-Z]/.test(first.name) &&
      !/^(set|parse|is|(en|de)code)[A-Z]/.test(first.name)
    );
  const isStandard = first.file.semantics.packages && !/^[^/#]*\./.test(origin);
  return (
    !isStandard &&
    !LETS_ALL_IN.test(origin) &&
    !/^(log|info|warn|error|debug|trace|child|With|Str)/i.test(call.name)
  );
}
