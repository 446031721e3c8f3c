import type { BreakingChange, ChannelMessage, Contract, Operation } from '../contract';
import { payloadOf } from '../operations';
import { labelOf, routeOf } from '../routes';
import { ChangeList } from './change-list';
import { compareOperations } from './compare-operations';

export function compareContracts(before: Contract, after: Contract): BreakingChange[] {
  const list = new ChangeList(before, after);
  if (!before.format || !after.format) return [];
  if (before.format !== after.format) {
    list.add(after.root, `The contract changed from ${before.format} to ${after.format}.`);
  } else if (after.format === 'openapi') compareApis(list, before, after);
  else if (after.format === 'asyncapi') compareChannels(list, before, after);
  else compareModels(list, before, after);
  return list.all();
}

function compareApis(list: ChangeList, before: Contract, after: Contract): void {
  // Moving a prefix between the server's address and the paths changes no request.
  const keysOf = ({ basePaths }: Contract, { method, path, webhook }: Operation): string[] =>
    webhook
      ? [`webhook ${method} ${path}`]
      : ['', ...basePaths].map((base) => `${method} ${routeOf(base + path)}`);
  const later = new Map(
    after.operations.flatMap((each) => keysOf(after, each).map((key) => [key, each] as const)),
  );
  for (const operation of before.operations) {
    const kept =
      after.operations.find((each) => labelOf(each) === labelOf(operation)) ??
      keysOf(before, operation).flatMap((key) => later.get(key) ?? [])[0];
    const item = after.root.at(operation.webhook ? 'webhooks' : 'paths', operation.path);
    if (kept) compareOperations(list, operation, kept);
    else if (!item.resolved().reference) list.add(item, `${labelOf(operation)} was removed.`);
  }
}

function compareChannels(list: ChangeList, before: Contract, after: Contract): void {
  for (const message of before.messages) {
    const { channel, name, action, part } = message;
    const isBeside = (other: ChannelMessage): boolean =>
      routeOf(other.channel) === routeOf(channel) && other.action === action;
    const others = after.messages.filter(isBeside);
    const wasAlone = before.messages.filter(isBeside).length === 1;
    const kept = others.find((other) => other.name === name) ?? (wasAlone ? others[0] : undefined);
    const subject = `the message ${name === 'message' ? '' : `${name} `}on ${channel}`;
    if (!kept) {
      list.add(after.root.at('channels'), `The application no longer ${action}s ${subject}.`);
      continue;
    }
    const direction = action === 'send' ? 'response' : 'request';
    list.addSchemas(subject, [payloadOf(part), payloadOf(kept.part)], direction);
    list.addSchemas(
      `the headers of ${subject}`,
      [part.at('headers'), kept.part.at('headers')],
      direction,
    );
  }
}

/** Data that was valid must stay valid. */
function compareModels(list: ChangeList, before: Contract, after: Contract): void {
  list.addSchemas('the schema', [before.root, after.root], 'request');
  for (const group of ['$defs', 'definitions']) {
    for (const earlier of before.root.at(group).children()) {
      const later = after.root.at(group, earlier.name);
      if (later.exists) list.addSchemas(`the schema ${earlier.name}`, [earlier, later], 'request');
      else list.add(later, `The schema ${earlier.name} was removed.`, !describesValue(before));
    }
  }
}

/** False for a file that is only a collection of named schemas. */
function describesValue({ root }: Contract): boolean {
  return ['type', 'properties', '$ref', 'oneOf', 'anyOf', 'allOf'].some(
    (key) => root.at(key).exists,
  );
}
