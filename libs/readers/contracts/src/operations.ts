import { unique } from '#core';
import type { ChannelMessage, Operation } from './contract';
import type { Part } from './source/part';

const METHODS = new Set('get put post delete options head patch trace query'.split(' '));

export function operationsOf(root: Part): Operation[] {
  return ['paths', 'webhooks'].flatMap((group) =>
    namedIn(root.at(group)).flatMap((written) => {
      const item = written.resolved();
      // A path item may have operations beside its `$ref`.
      const parts = unique([item, written]).flatMap((each) => each.children());
      return parts
        .filter(({ name }) => METHODS.has(name))
        .map((part) => ({
          method: part.name.toUpperCase(),
          path: written.name,
          webhook: group === 'webhooks',
          operationId: part.at('operationId').text,
          statuses: namedIn(part.at('responses')).map(({ name }) => name),
          parameters: parametersOf(item, part),
          security: (part.at('security').exists ? part : root).at('security'),
          part,
        }));
    }),
  );
}

/** The entries of a map, without its extensions. */
export function namedIn(map: Part): Part[] {
  const { value } = map.resolved();
  const entries = Array.isArray(value) ? [] : map.resolved().children();
  return entries.filter(({ name }) => !name.startsWith('x-'));
}

function parametersOf(...owners: Part[]): Part[] {
  const all = owners.flatMap((owner) => owner.at('parameters').children());
  const byName = all
    .map((each) => each.resolved())
    .map(
      (each) => [each.reference ?? `${each.at('in').text} ${each.at('name').text}`, each] as const,
    );
  return [...new Map(byName).values()];
}

export function basePathsOf(root: Part): string[] {
  const urls = root
    .at('servers')
    .children()
    .map((server) =>
      server
        .at('url')
        .text?.replace(/\{([^{}]*)\}/g, (_, name: string) =>
          String(server.at('variables', name, 'default').value),
        ),
    );
  const paths = [...urls, root.at('basePath').text].map((url = '') =>
    url.replace(/^(?:[^/]*\/\/)?[^/]*/, '').replace(/\/$/, ''),
  );
  return unique(paths.filter(Boolean));
}

export function messagesOf(root: Part): ChannelMessage[] {
  const version2 = namedIn(root.at('channels')).flatMap((channel) =>
    // In AsyncAPI 2 the words say what a client does.
    (['publish', 'subscribe'] as const).flatMap((verb) => {
      const message = channel.resolved().at(verb, 'message').resolved();
      const all = message.at('oneOf').exists ? message.at('oneOf').children() : [message];
      const action = verb === 'publish' ? 'receive' : 'send';
      return all.filter(({ exists }) => exists).map((each) => on(channel.name, action, each));
    }),
  );
  const version3 = namedIn(root.at('operations')).flatMap((written) => {
    const operation = written.resolved();
    const channel = operation.at('channel').resolved();
    const owner = operation.at('messages').exists ? operation : channel;
    const action = operation.at('action').value === 'send' ? 'send' : 'receive';
    const address = channel.at('address').text ?? channel.name;
    return owner
      .at('messages')
      .children()
      .map((each) => on(address, action, each));
  });
  return [...version2, ...version3];
}

function on(channel: string, action: ChannelMessage['action'], written: Part): ChannelMessage {
  const part = written.resolved();
  return { channel, action, name: part.at('name').text ?? part.name, part };
}

/** The JSON Schema of a message's payload. Absent if it is written in Avro or the like. */
export function payloadOf(message: Part): Part {
  const payload = message.at('payload');
  const wrapper = payload.resolved();
  const format = wrapper.at('schemaFormat').text ?? message.at('schemaFormat').text;
  if (format && !/asyncapi|schema\+|openapi/.test(format)) return message.at('');
  return wrapper.at('schema').exists ? wrapper.at('schema') : payload;
}
