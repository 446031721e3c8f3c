import { defineRule, type Example } from '#core';
import type { Code } from '#analysis';
import type { Node } from '#languages';
import { flag, goFunc, inEachLanguage, INFERRED, tsFile } from '#rules';
import { appliesIf, type Dimension } from '../../dimension';
import { CONSUMES } from '#models';
import type { ReadinessFacts } from '../../readiness-facts';

/** Queues whose messages are of no use later. */
const MAY_BE_LOST = /reply|metric|telemetry|heartbeat|presence|(^|[^a-z])(logs?|cache)([^a-z]|$)/i;

const amqpConsumers = (code: Code): Node[] =>
  code.callsTo(CONSUMES).filter(({ name }) => /^consume/i.test(name));
const deadLetters = ({ wide }: Pick<ReadinessFacts, 'wide'>): Node | undefined =>
  (['string', 'property', 'name', 'member'] as const).flatMap((kind) =>
    wide.named(kind, /^\S*(dead.?letter|dlq|dlx)/i),
  )[0];

const goConsumer = (autoAck: boolean, more = ''): Example =>
  goFunc(
    'listen(ch *amqp.Channel)',
    `${more}use(ch.Consume("orders", "", ${String(autoAck)}, false, false, false, nil))`,
  );
const tsConsumer = (options: string, more = ''): Example =>
  tsFile(
    `import amqp from 'amqplib';\nconst channel = await (await amqp.connect(url)).createChannel();\n${more}channel.consume('orders', handle${options});`,
  );

export const asyncReliability: Dimension = {
  number: 27,
  title: 'Async reliability',
  category: 'infrastructure',
  applies: appliesIf(
    ({ code }) => code.callsTo(CONSUMES).length > 0,
    'It consumes no messages or jobs.',
  ),
  evidence: (facts) => [
    ['Failed messages are set aside', deadLetters(facts)],
    ['Messages are acknowledged by hand', facts.code.named('call', /^([aA]ck|CommitMessages)$/)[0]],
  ],
  judgement:
    'Whether handlers can take a message twice, and whether events are published with their transaction.',
  rules: [
    defineRule({
      id: 'readiness/ack-before-processing',
      severity: 'critical',

      traits: { vetoes: true },
      summary: 'An AMQP consumer acknowledges each message on delivery.',
      why: 'A crash loses every message that was delivered and not yet handled.',
      remedy: 'Acknowledge after the work has succeeded.',
      blocks:
        'For a named queue, since its messages are then lost in any crash or deployment. One that ' +
        'the code makes for itself, or that carries replies, logs or metrics, only warns.',
      examples: () =>
        inEachLanguage({
          go: { bad: goConsumer(true), good: goConsumer(false) },
          typescript: {
            bad: tsConsumer(', { noAck: true }'),
            good: tsConsumer(', { noAck: false }'),
          },
          nearMiss: tsFile('bucket.consume(key, { noAck: true });'),
        }),
      needs: ['code'],
      *check({ code }) {
        for (const call of amqpConsumers(code)) {
          const automatic =
            code.option(call, 'noAck') ?? call.args[call.name === 'ConsumeWithContext' ? 3 : 2];
          if (!automatic || code.valueOf(automatic).name !== 'true') continue;
          // A queue that the code makes for itself, as for replies, dies with the process anyway.
          const named = code.stringOf(call.args[call.name === 'ConsumeWithContext' ? 1 : 0]);
          yield flag(
            call,
            'Messages are acknowledged before they are handled.',
            named && !MAY_BE_LOST.test(named) ? {} : INFERRED,
          );
        }
      },
    }),
    defineRule({
      id: 'readiness/no-dead-letter-queue',
      severity: 'high',
      confidence: 'inferred',

      traits: { vetoes: true },
      summary: 'An AMQP or Kafka consumer has nowhere to put a message that keeps failing.',
      why: 'The message is lost, or blocks the queue for ever.',
      remedy:
        'Declare a dead-letter queue. If the broker has a policy for it, suppress this with the reason.',
      examples: () =>
        inEachLanguage({
          go: {
            bad: goConsumer(false),
            good: goConsumer(
              false,
              'declare(ch, amqp.Table{"x-dead-letter-exchange": "failed"})\n',
            ),
          },
          typescript: {
            bad: tsConsumer(''),
            good: tsConsumer(
              '',
              "channel.assertQueue('orders', { deadLetterExchange: 'failed' });\n",
            ),
          },
          nearMiss: tsFile("import { Worker } from 'bullmq';\nnew Worker('orders', handle);"),
        }),
      needs: ['code', 'wide'],
      *check(facts) {
        const consumer = facts.code
          .callsTo(CONSUMES)
          .find((call) => /amqp|rabbit|kafka|sarama/.test(facts.code.callee(call)));
        if (consumer && !deadLetters(facts))
          yield flag(consumer, 'No dead-letter queue was detected.', { subject: 'project' });
      },
    }),
  ],
};
