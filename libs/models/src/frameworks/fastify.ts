import { fastifyPlugins } from './fastify-plugins';
import { SCRIPT_VERBS, type Framework } from './framework';

export const fastify: Framework = {
  name: 'Fastify',
  module: /^(fastify|fastify-plugin|@fastify\/autoload)#/,
  serves: /^fastify#.*\.listen$/,
  // fastify-cli serves an application that only loads its plugins.
  hosted: /^(@fastify\/|fastify-)(autoload|aws-lambda)#$|^fastify#(fastify)?$/,
  verbs: SCRIPT_VERBS,
  routing: {
    from: /^fastify#(?!FastifyRe(quest|ply))/,
    makes: /^fastify#([fF]astify)?\(\)$/,
    steps: { register: 'plugin', addHook: 'hook', route: 'described', withTypeProvider: 'same' },
    hooks: /^(onRequest|preParsing|preValidation|preHandler)$/,
    anyOrder: true,
    plugins: fastifyPlugins,
  },
  provides: {
    'rate-limit': /^(@fastify\/|fastify-)rate-limit#/,
    'security-headers': /^(@fastify\/|fastify-)helmet#/,
    'graceful-shutdown': /^fastify-graceful-shutdown#/,
    'api-docs': /^(@fastify\/|fastify-)swagger(-ui)?#/,
    authentication:
      /^(@fastify\/|fastify-)(jwt|auth|bearer-auth|basic-auth|passport|(secure-)?session)#/,
    metrics: /^fastify-metrics#/,
    tracing: /^@fastify\/otel#/,
    'circuit-breaker': /^@fastify\/circuit-breaker#/,
    'health-endpoint': (code) => [
      ...code.uses(/^fastify-(custom-)?healthcheck#/),
      ...code.named('property', 'exposeStatusRoute').filter(({ last }) => last?.name !== 'false'),
    ],
    'input-validation': (code) =>
      code.named('property', 'schema').filter(({ last }) => {
        const schema = last && code.valueOf(last);
        return schema?.kind === 'object'
          ? schema.get(/^(body|querystring|query|params)$/)
          : last?.closest('call')?.name.match(SCRIPT_VERBS);
      }),
    // Its logger is pino, and is off unless the option is given.
    'structured-logger': (code) =>
      code
        .callsTo(/^fastify#(fastify)?$|#FastifyAdapter$/)
        .filter((call) => (code.option(call, /^logger(Instance)?$/)?.name ?? 'false') !== 'false'),
  },
  cors: [{ from: /^(@fastify\/|fastify-)cors#(fastifyCors)?$/, openByDefault: true }],
};
