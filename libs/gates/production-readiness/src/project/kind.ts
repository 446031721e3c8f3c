import { anyOf, asRecord } from '#core';
import type { Code } from '#analysis';
import type { Node } from '#languages';
import type { Framework } from '#models';
import type { Route } from '#system/routes';
import type { RunsOnServer } from '#system/sides';
import type { Delivery } from './delivery';

export type ProjectKind = 'service' | 'worker' | 'front end' | 'library';

const MOUNTS =
  /^(react-dom(\/client)?#(createRoot|hydrateRoot|render)|vue#createApp|@angular\/platform-browser.*#|next(\/\w+)?#)/;

/** Calls that take messages or jobs from a broker or a clock. */
export const CONSUMES = anyOf([
  /(amqp|rabbitmq).*\.(Consume(WithContext)?|consume)$|^kafkajs#.*\.run$/,
  /kafka-go#NewReader|sarama#NewConsumer|nats.*\.(Queue)?[sS]ubscribe$|^bullmq#Worker$/,
  /^bull#.*\.process$/,
  /^@nestjs\/(bull(mq)?#Processor|core#NestFactory\.createMicroservice)|asynq#NewServer/,
  /sqs.*(ReceiveMessage|Consumer\.create)|pubsub.*\.Receive$/,
]);
const LONG_RUNNING =
  /robfig\/cron#New|gocron#New|^(node-)?cron#|temporal.*worker#|^google\.golang\.org\/grpc#NewServer|^@grpc\/grpc-js#Server$/;

export interface KindFacts extends Pick<Delivery, 'packageJsons'> {
  code: Code;
  wide: Code;
  frameworks: readonly Framework[];
  allRoutes: readonly Route[];
  isLive: (node: Node) => boolean;
  runsOnServer: RunsOnServer;
  /** Nx's `projectType`, where project.json gives one. */
  declared: unknown;
}

/** What sort of project it is, and the code that shows it. A command counts as a library. */
export function detectKind(facts: KindFacts): { kind: ProjectKind; entry?: Node } {
  const { code, wide, frameworks, allRoutes, isLive, declared } = facts;
  if (declared === 'library') return { kind: 'library' };
  const main = code.named('function', 'main').find(({ file }) => file.packageName === 'main');
  const runs = (node: Node): boolean =>
    isLive(node) &&
    (node.file.isGo ? main !== undefined : !isPublished(facts) || !node.closest('function'));
  const first = (nodes: readonly Node[]): Node | undefined => {
    const running = nodes.filter(runs);
    return running.find(({ file }) => code.files.includes(file)) ?? running[0];
  };
  const own = (node: Node): Node | undefined => (code.files.includes(node.file) ? node : main);

  // An application is often made in one file and served in another, out of sight of its origin.
  const listens =
    frameworks.length > 0
      ? wide
          .named('call', /^(listen|Listen|ListenAndServe(TLS)?)$/)
          .filter((call) => !wide.callee(call).startsWith('net#'))
      : [];
  const hosted = frameworks.flatMap(({ hosted }) =>
    hosted && allRoutes.length > 0 && !isPublished(facts) ? code.uses(hosted) : [],
  );
  const routed = allRoutes.find(
    (route) => route.node.file.isGo && !/^\/(metrics|debug|_*health|live|ready)/.test(route.path),
  )?.node;
  const serves =
    first([
      ...frameworks.flatMap(({ serves }) => (serves ? wide.callsTo(serves) : [])),
      ...listens,
    ]) ??
    first(hosted) ??
    (routed && main);
  const works = first([...wide.callsTo(CONSUMES), ...wide.callsTo(LONG_RUNNING)]);
  const onlyProbes =
    allRoutes.length > 0 &&
    allRoutes.every(({ path }) => /metrics|health|live|ready|debug/.test(path));
  if (serves && !(works && onlyProbes)) return { kind: 'service', entry: own(serves) };
  if (works) return { kind: 'worker', entry: own(works) };
  const [mount] = code.uses(MOUNTS);
  return mount || (declared === 'application' && !code.files.every(facts.runsOnServer))
    ? { kind: 'front end', entry: mount }
    : { kind: 'library' };
}

/** A package that others install starts a server only when they ask it to. */
function isPublished({ packageJsons: [nearest], declared }: KindFacts): boolean {
  if (!nearest?.own || declared === 'application') return false;
  const { raw, scripts } = nearest.content;
  const offersCode =
    Boolean(raw.exports ?? raw.types ?? raw.files) ||
    Object.keys(asRecord(raw.peerDependencies)).length > 0;
  return offersCode && !scripts.start && !(raw.private === true && scripts.dev);
}
